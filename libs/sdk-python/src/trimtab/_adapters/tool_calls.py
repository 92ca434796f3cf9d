import time
import uuid
from collections.abc import Callable

from .._issued_calls import IssuedCall
from .._session import Session
from .._tools import elapsed_ms, has_failed
from .history import Call, Reply, Result, output_text


class ToolCalls:
    """Records each tool call once: from a framework's hooks, or else from the next request."""

    def __init__(self, session: Session, failed: Callable[[object, str], object] | None) -> None:
        self._session = session
        self._issued = session._calls
        self._failed = failed

    def issue(self, reply: Reply, reply_id: str) -> None:
        self._issued.issue(self._as_issued(call, reply_id) for call in reply.calls)
        for call in self._issued.latest:
            call.returned = self._session._watch(call.name, call.params, call.call_id)

    def started(self, call: Call, when: float | None = None) -> None:
        issued = self._issued.get(call.call_id) or self._issued.add(self._as_issued(call))
        issued.started, issued.error = when or time.monotonic(), None

    def paused(self, call_id: str) -> None:
        """The call waits for a person, and has no result yet."""
        if issued := self._issued.get(call_id):
            issued.started = None
            issued.returned()

    def dismiss(self, call_id: str) -> None:
        """The call is a structured answer, for which no tool runs."""
        if issued := self._issued.get(call_id):
            issued.recorded = True
            issued.returned()

    def raised(self, call_id: str, error: BaseException) -> None:
        if (issued := self._issued.get(call_id)) and issued.started is not None:
            issued.error, issued.duration_ms = error, elapsed_ms(issued.started)

    def returned(self, result: Result, reply: Reply | None = None) -> None:
        """`reply` is the one that asked for it, for a call that this session has not seen."""
        issued = self._issued.get(result.call_id)
        if issued is None:
            asked = (call for call in (reply.calls if reply else ()) if call.call_id == result.call_id)
            call = next(asked, Call(result.call_id, result.name or "unknown", None))
            issued = self._issued.add(self._as_issued(call))
        if not issued.recorded:
            self._record(issued, output_text(result.output), result.failed or issued.error is not None)

    def record_raised(self) -> None:
        """For exceptions that the agent's own code has handled, and the history does not show."""
        for issued in self._issued.begun:
            if issued.error is not None:
                self._record(issued, issued.error, failed=True)

    def record_unfinished(self, error: BaseException) -> None:
        """For the calls that a run's end has cut short."""
        for issued in self._issued.begun:
            if issued.error is None or issued.error is error:
                # The call may be run again, and its result then is another event.
                issued.reply_id = uuid.uuid4().hex
            self._record(issued, issued.error or error, failed=True)

    def _as_issued(self, call: Call, reply_id: str = "") -> IssuedCall:
        iteration = self._session.iteration
        return IssuedCall(call.call_id, call.name, call.params, iteration, reply_id or uuid.uuid4().hex)

    def _record(self, issued: IssuedCall, output: object, failed: bool) -> None:
        test = self._failed
        if issued.error is None and issued.started is not None:
            issued.duration_ms = elapsed_ms(issued.started)
        self._session.tool_invoked(
            issued.name,
            call_id=issued.call_id,
            params=issued.params,
            output=output,
            success=not (failed or (test is not None and has_failed(lambda: test(output, issued.name)))),
            duration_ms=issued.duration_ms,
            # The session's count must not go back for a result that comes late.
            iteration=self._session.iteration or None,
        )
        issued.error = None
