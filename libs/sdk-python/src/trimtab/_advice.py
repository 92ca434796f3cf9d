from collections.abc import Callable, Collection, Mapping
from typing import TypedDict

from ._lock import LOCK
from ._pending import Pending
from ._read import get, text
from ._remote.feedback import FIRST_CURSOR, Answer

# Beyond this many pieces of advice in one session, those whose message has left the history are forgotten.
MAX_PLACED = 1000


class AdviceState(TypedDict):
    """What a session has been told, as JSON to store beside the agent's history."""

    cursor: str
    placed: Mapping[str, str]


class AdviceLog:
    """One session's advice: how far it has been read, and where an adapter has put it."""

    def __init__(
        self, fetch: Callable[[str, str | None], Pending[Answer | None]], saved: AdviceState | None
    ) -> None:
        self._fetch = fetch
        self.cursor = text(saved, "cursor") or FIRST_CURSOR
        placed = get(saved, "placed")
        # The advice that an adapter adds to every request again, by the key of the message that it follows.
        self.placed: dict[str, str] = dict(placed) if isinstance(placed, Mapping) else {}
        # Whether an earlier run placed some, which only its replies' bookmarks still show.
        self.placed_earlier = False

    @property
    def state(self) -> AdviceState:
        with LOCK:
            return {"cursor": self.cursor, "placed": dict(self.placed)}

    def next(self, before_stop: str | None = None) -> Pending[str]:
        since = self.cursor

        def take(answer: Answer | None) -> str:
            with LOCK:
                # If the cursor has moved, another caller has been given this advice.
                if answer is None or self.cursor != since:
                    return ""
                # An older server ignores `before_stop`. Its other advice must stay new, and hold no agent.
                if before_stop and answer.context and "### Verification [" not in answer.context:
                    return ""
                self.cursor = answer.cursor
                return answer.context

        return self._fetch(since, before_stop).then(take)

    def restart_if_cut(self, keys: Collection[str]) -> None:
        """A history that was cut or begun anew has lost the advice, so what still holds is given again."""
        with LOCK:
            if (self.placed or self.placed_earlier) and not any(key in self.placed for key in keys):
                self.cursor = FIRST_CURSOR

    def place(self, key: str, advice: str, keys: Collection[str]) -> None:
        if not advice:
            return
        with LOCK:
            earlier = self.placed.get(key, advice)
            self.placed[key] = advice if earlier == advice else f"{earlier}\n\n{advice}"
            if len(self.placed) > MAX_PLACED:
                self.placed = {kept: self.placed[kept] for kept in keys if kept in self.placed}
