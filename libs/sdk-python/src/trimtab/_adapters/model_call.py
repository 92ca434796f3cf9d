import time
import uuid
from collections.abc import Mapping

from .._fields import LlmCalled
from .._lock import LOCK
from .._lru import remember
from .._pending import Pending, ready
from .._problems import Problem
from .._session import Session
from .._to_json import digest
from .._tools import elapsed_ms
from .bookmark import Bookmark
from .history import History, Prompt, Reply, Result
from .options import CallOptions
from .tool_calls import ToolCalls

MAX_SEEN = 1000
NO_USAGE = (
    "A reply gave no token counts, so its tokens and cost are missing. A Chat Completions stream has them "
    "only on request: stream_usage=True in LangChain, ModelSettings(include_usage=True) in the Agents SDK"
)


class ModelCall:
    """One request to a model: what is new in it, the advice for it, and its reply."""

    def __init__(self, session: Session, options: CallOptions, *, sub_call: bool = False) -> None:
        self.started = time.monotonic()
        self._session = session
        self._options = options
        self._sub_call = sub_call
        self._tools = ToolCalls(session, options.get("failed"))
        self._reply_id = uuid.uuid4().hex[:16]
        self._last_key = ""
        self._forget_at_reply: list[str] = []

    def prepare(self, history: History, *, asks: bool = True) -> Pending[Mapping[int, str]]:
        """Records what is new. Gives all the advice for the request, by the index of its message."""
        log, keys = self._session._advice, history.keys()
        places = self._places(history, keys)
        new_keys = keys[len(keys) - len(history.unanswered) :]
        # A request that is sent again must stay as it was.
        is_new = self._record_new(history, new_keys)
        self._last_key = next((key for key in reversed(new_keys) if key in places), None) or ""
        asks = asks and is_new and bool(self._last_key)
        if asks and not history.stored:
            log.restart_if_cut(places)

        def place(advice: str) -> Mapping[int, str]:
            log.place(self._last_key, advice, places)
            self.started = time.monotonic()
            return {at: advice for key, at in places.items() if (advice := log.placed.get(key, ""))}

        return (log.next() if asks else ready("")).then(place)

    def bookmark(self, conversation: str) -> Bookmark:
        """For this call's reply, which has not been recorded yet."""
        session, turn = self._session, self._session._turn
        return Bookmark(
            session_id=session.id,
            conversation=conversation,
            reply_id=self._reply_id,
            advice=session._advice.placed.get(self._last_key, ""),
            cursor=session._advice.cursor,
            iteration=session.iteration + 1,
            turn_idx=turn.turn_idx,
            iterations=turn.iterations + 1,
            tool_error_count=turn.tool_error_count,
        )

    def finish(self, reply: Reply, fields: LlmCalled) -> None:
        session = self._session
        settings, is_whole = (
            session._channel.settings,
            fields.get("stop_reason") not in ("cancelled", "error"),
        )
        if settings.enabled and is_whole and fields.get("prompt_tokens") is None:
            settings.on_problem(Problem("no_usage", NO_USAGE))
        own: LlmCalled = {"duration_ms": elapsed_ms(self.started)}
        if self._sub_call:
            own |= {"sub_call": True, "response": reply.text or None}
        else:
            options = self._options
            own |= {"context_budget": options.get("context_budget"), "capability": options.get("capability")}
        session.llm_called(**(own | fields))
        shared: LlmCalled = {
            "model": fields.get("model"),
            "provider": fields.get("provider"),
            "sub_call": True,
        }
        for call in reply.sub_calls:
            session.llm_called(**(shared | call))
        if self._sub_call:
            return
        if reply.reasoning:
            session.record("reasoned", content=reply.reasoning)
        self._tools.issue(reply, self._reply_id)
        for result in reply.results:
            self._tools.returned(result)
        session._last_reply = reply.text
        if reply.text:
            session.message("assistant", reply.text)
        with LOCK:
            for key in self._forget_at_reply:
                session._seen.pop(key, None)
                session._advice.placed.pop(key, None)

    def fail(self, error: BaseException) -> None:
        if isinstance(error, Exception):
            self._session._record_error(error)

    def _places(self, history: History, keys: list[str | None]) -> dict[str, int]:
        """Where advice can stand. A reply's bookmark says what stood before it, in whichever process."""
        placed = self._session._advice.placed
        places: dict[str, int] = {}
        before: str | None = None
        for entry, key in zip(history.entries, keys, strict=True):
            if not isinstance(entry, Reply):
                if key and entry.at is not None:
                    places[key], before = entry.at, key
                continue
            if before and entry.bookmark and entry.bookmark.advice:
                placed[before] = entry.bookmark.advice
            elif before and entry.bookmark:
                placed.pop(before, None)
            before = None
        if history.stored:
            # The provider keeps it, so it is never added again.
            self._forget_at_reply += places
        return places

    def _record_new(self, history: History, keys: list[str | None]) -> bool:
        """False for a retry: the same request has been made, and has had no reply."""
        reply = history.replies[-1] if history.replies else Reply()
        after = digest(reply.text, *(call.call_id for call in reply.calls))
        marks = []
        for entry, key in zip(history.unanswered, keys, strict=True):
            mark = digest(after, key) if key else digest(entry.text if isinstance(entry, Prompt) else "")
            marks.append(mark)
            if isinstance(entry, Result):
                self._tools.returned(entry, reply)
            elif isinstance(entry, Prompt) and self._is_first_sight(mark, history.stored and bool(key)):
                self._tools.record_raised()
                self._session.message(entry.role, entry.text)
        self._tools.record_raised()
        return self._is_first_sight(digest("request", *marks), until_reply=True)

    def _is_first_sight(self, mark: str, until_reply: bool) -> bool:
        with LOCK:
            is_first = mark not in self._session._seen
            remember(self._session._seen, mark, None, MAX_SEEN)
        if until_reply:
            self._forget_at_reply.append(mark)
        return is_first
