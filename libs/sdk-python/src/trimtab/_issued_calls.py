from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ._fields import ToolInvoked
from ._lock import LOCK
from ._lru import remember
from ._to_json import Json, digest, to_json

MAX_CALLS = 1000


@dataclass
class IssuedCall:
    call_id: str
    name: str
    params: Json
    iteration: int
    # Names the reply that asked for it, since some servers give every call the same id.
    reply_id: str
    recorded: bool = False
    started: float | None = None
    duration_ms: int | None = None
    # What its last attempt raised. A framework may yet retry it, or tell the model in words of its own.
    error: BaseException | None = None
    # Stops the watch for a call that hangs.
    returned: Callable[[], None] = lambda: None

    @property
    def event_id(self) -> str:
        """The same in a later run that finds this call's result in its history, so it counts once."""
        return digest(self.reply_id, self.call_id)


class IssuedCalls:
    """The tool calls that a session's model has asked for.

    A call can be seen by a decorator, by a framework's hook and in the next request. The first records it.
    """

    def __init__(self) -> None:
        self._by_id: OrderedDict[str, IssuedCall] = OrderedDict()
        # Those of the last reply.
        self.latest: list[IssuedCall] = []

    def issue(self, calls: Iterable[IssuedCall]) -> None:
        with LOCK:
            for call in self.latest:
                call.returned()
            self.latest = list(calls)
            for call in self.latest:
                remember(self._by_id, call.call_id, call, MAX_CALLS)

    def add(self, call: IssuedCall) -> IssuedCall:
        """For a call of some other reply than the last."""
        with LOCK:
            remember(self._by_id, call.call_id, call, MAX_CALLS)
        return call

    def get(self, call_id: str) -> IssuedCall | None:
        return self._by_id.get(call_id)

    @property
    def waiting(self) -> list[IssuedCall]:
        """The calls of the last reply that have no result yet."""
        return [call for call in self.latest if not call.recorded]

    @property
    def begun(self) -> list[IssuedCall]:
        """The calls that are running or have raised, and have not been recorded."""
        with LOCK:
            return [call for call in self._by_id.values() if call.started is not None and not call.recorded]

    def claim(self, name: str, fields: ToolInvoked) -> ToolInvoked:
        """Marks the call that these fields record. Gives what is known of it, which may be nothing."""
        call_id = fields.get("call_id")
        with LOCK:
            if isinstance(call_id, str):
                call = self.get(call_id)
            else:
                named = [call for call in self.waiting if call.name == name]
                params = to_json(fields.get("params")) if len(named) > 1 else None
                call = next((call for call in named if call.params == params), named[0] if named else None)
            if call is None or call.recorded:
                return {}
            call.recorded = True
            call.returned()
        return {"call_id": call.call_id, "iteration": call.iteration, "event_id": call.event_id}
