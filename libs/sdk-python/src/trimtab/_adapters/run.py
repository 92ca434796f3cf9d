from .._client import Trimtab
from .._fields import SessionEnded, SessionStarted
from .._lock import LOCK
from .._outcome import INTERRUPTED, TOOL_CALLS, outcome_of
from .._pending import Pending, ready
from .._remote.feedback import FIRST_CURSOR
from .._session import Session, Turn
from .._settings import MAX_ID_LENGTH
from .._to_json import digest
from .bookmark import Bookmark
from .history import History
from .model_call import ModelCall
from .options import RunOptions, check_options
from .tool_calls import ToolCalls


class Adapter:
    """What the user gave a framework's adapter."""

    def __init__(self, trimtab: Trimtab | None, options: RunOptions) -> None:
        if not isinstance(trimtab, Trimtab | None):
            raise TypeError(
                f"Expected a Trimtab, not a {type(trimtab).__name__}. "
                "To record in a session of your own, run the agent inside `with session:`"
            )
        check_options(options, RunOptions.__optional_keys__)
        self.trimtab = trimtab or Trimtab()
        self.channel = self.trimtab._channel
        self.options = options

    def for_child(self) -> "Adapter":
        """A sub-agent has a name and a task of its own, so it takes neither the id nor the limits."""
        options = self.options.copy()
        options.pop("agent_id", None)
        options.pop("budget", None)
        return Adapter(self.trimtab, options)


class Run:
    """One run of a framework's agent, which is one user turn of a session, or part of one.

    - Inside a session that the user has opened, it records there.
    - Inside another run, it has a child session.
    - With a history that bears this conversation's bookmark, it resumes that session.
    - Otherwise it starts one.
    """

    def __init__(
        self,
        adapter: Adapter,
        outer: Session | None,
        history: History,
        *,
        name: str | None,
        thread_id: str | None,
        bookmark: Bookmark | None = None,
        hands_off: bool = False,
    ) -> None:
        """`bookmark` is for a history that the provider stores, which bears none.

        `hands_off` means that another agent may take the conversation's next turn.
        """
        self.adapter = adapter
        options = adapter.options
        agent_id = options.get("agent_id") or name
        self.conversation = digest("" if hands_off else agent_id or "", thread_id or "")[:12]
        bookmarks = [reply.bookmark for reply in history.replies] + [bookmark]
        own = (one for one in reversed(bookmarks) if one and one.conversation == self.conversation)
        last = next(own, None)
        trace_id = thread_id[: MAX_ID_LENGTH // 2] if thread_id else None
        start: SessionStarted = {
            "agent_id": agent_id,
            "task": history.task,
            "labels": options.get("labels"),
            "budget": options.get("budget"),
            "scope": options.get("scope"),
        }
        with LOCK:
            self._owns_session = outer is None or outer._in_run
            if outer:
                outer._in_run = True
        if outer:
            self.session = outer.child(**start) if self._owns_session else outer
        elif last:
            self.session = adapter.trimtab.resume(last.session_id, agent_id=agent_id, trace_id=trace_id)
        else:
            self.session = adapter.trimtab.session(**start | {"trace_id": trace_id})
        self.session._in_run = True
        self.tools = ToolCalls(self.session, options.get("failed"))
        self._is_child = outer is not None and self._owns_session
        self._resumed = False
        self._ended = False
        self._was_asked = False
        if last and last.session_id == self.session.id and self.session.iteration == 0:
            self._resume(last, history)

    def _resume(self, last: Bookmark, history: History) -> None:
        session = self.session
        self._resumed = True
        session._iteration = last.iteration
        if history.begins_turn:
            session._turn = Turn(last.turn_idx + 1)
        else:
            session._turn = Turn(last.turn_idx, last.iterations, last.tool_error_count)
        session._advice.cursor = last.cursor or FIRST_CURSOR
        session._advice.placed_earlier = True
        if history.replies and history.replies[-1].bookmark is last:
            self.tools.issue(history.replies[-1], last.reply_id)

    def model_call(self, *, sub_call: bool = False) -> ModelCall:
        return ModelCall(self.session, self.adapter.options, sub_call=sub_call)

    def before_stop(self, answer: object) -> Pending[str]:
        """The advice to send the agent back with, if there is any. A run's second answer always stands."""
        if self._was_asked:
            return ready("")
        self._was_asked = True
        self.tools.record_raised()
        return self.session._before_stop(answer, "caution")

    def fail(self, error: BaseException) -> None:
        outcome = outcome_of(error)
        if not self._ended:
            self.tools.record_unfinished(error)
            if outcome["status"] == "failed":
                self.session._record_error(error)
        self.end(outcome)

    def end(self, outcome: SessionEnded) -> None:
        with LOCK:
            if self._ended:
                return
            self._ended = True
        self.tools.record_raised()
        # A child ends all the same, since the run that resumes its parent starts another.
        waits = outcome == INTERRUPTED and not self._is_child
        if waits:
            self.session.record("input_requested")
        elif outcome not in (INTERRUPTED, TOOL_CALLS):
            self.session.end_turn(completed=outcome["status"] == "completed")
        if self._owns_session and not waits:
            # This run's duration is not that of a session which began earlier.
            self.session.end(**(outcome | {"duration_ms": None} if self._resumed else outcome))
        else:
            self.session._in_run = False
