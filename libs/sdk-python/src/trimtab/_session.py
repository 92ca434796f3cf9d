from __future__ import annotations

import time
import uuid
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Literal

from . import _slow_calls
from ._advice import AdviceLog, AdviceState
from ._examples import Example
from ._fields import (
    Budget,
    ExampleOptions,
    FeedbackReplied,
    LlmCalled,
    SessionEnded,
    SessionStarted,
    ToolInvoked,
    TurnEnded,
)
from ._issued_calls import IssuedCalls
from ._lock import LOCK
from ._outcome import outcome_of
from ._pending import Pending
from ._read import count, text
from ._remote.channel import Channel
from ._tools import ToolDecorator, elapsed_ms

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

ENVELOPE = ("agent_id", "trace_id", "parent_session_id", "depth")

ENDS_WAITING = ("turn_ended", "session_ended", "input_requested")

Severity = Literal["info", "caution", "warning"]

FindSession = Callable[[], "Session | None"]

# One for each `with` block and run that is open, innermost last. A run's session may start after it does.
_open: ContextVar[tuple[FindSession, ...]] = ContextVar("trimtab_sessions", default=())


def current_session() -> Session | None:
    """The session of the innermost `with` block, or of the adapter's run that called this tool."""
    return next((session for find in reversed(_open.get()) if (session := find())), None)


@contextmanager
def as_current(find: FindSession) -> Iterator[None]:
    token = _open.set((*_open.get(), find))
    try:
        yield
    finally:
        _open.reset(token)


tool = ToolDecorator(current_session)
"""Records each call of a function in the current session. Outside one, the function only runs."""


@dataclass
class Turn:
    turn_idx: int
    iterations: int = 0
    tool_error_count: int = 0
    started: float = field(default_factory=time.monotonic)


class Session:
    """One run of an agent. Recording returns at once and never raises.

    As a context manager it is the current session, and ends with the block: as `failed` on an exception.
    """

    def __init__(
        self,
        channel: Channel,
        place: Mapping[str, object],
        advice: AdviceState | None = None,
        parent: Session | None = None,
    ) -> None:
        """Use `Trimtab.session` or `Trimtab.resume`."""
        self.id = str(place.get("session_id") or uuid.uuid4())
        self.tool = ToolDecorator(self._itself)
        """Records each call of a function in this session."""
        # The adapters of this package share the members that begin with an underscore.
        self._channel = channel
        self._advice = AdviceLog(partial(channel.feedback, self.id), advice)
        self._calls = IssuedCalls()
        self._turn = Turn(count(place, "turn_idx") or 0)
        # Model calls whose streams are still open, each with the function that records it as it stands.
        self._unfinished: set[Callable[[], object]] = set()
        # Digests of the messages and requests that have been recorded.
        self._seen: OrderedDict[str, None] = OrderedDict()
        # The tool calls that are running, each as the function that reports its start.
        self._watched: set[_slow_calls.Report] = set()
        self._in_run = False
        self._last_reply = ""
        # The latest advice of `before_stop`.
        self._objection = ""
        self._last_error: BaseException | None = None
        self._envelope = {name: place.get(name) for name in ENVELOPE}
        self._parent = parent
        self._iteration = count(place, "iteration") or 0
        self._in_iteration = False
        self._started = time.monotonic()
        self._ended = False

    def __enter__(self) -> Self:
        _open.set((*_open.get(), self._itself))
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        # Not by a token, which fails when a generator is closed in another context than it began in.
        _open.set(tuple(find for find in _open.get() if find != self._itself))
        outcome = outcome_of(error)
        if error is not None and outcome["status"] == "failed" and not self._ended:
            self._record_error(error)
        self.end(**outcome)

    async def __aenter__(self) -> Self:
        return self.__enter__()

    async def __aexit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.__exit__(kind, error, traceback)

    @property
    def iteration(self) -> int:
        """The last model turn so far."""
        return self._iteration

    @property
    def advice_state(self) -> AdviceState:
        """Store it with the agent's history, and give it to `Trimtab.resume`."""
        return self._advice.state

    def advice(self) -> str:
        """What is new since the last call, as markdown to add to the history and keep there. Often empty."""
        return self._advice.next().wait()

    async def advice_async(self) -> str:
        return await self._advice.next().wait_async()

    def before_stop(self, answer: object, *, severity: Severity = "info") -> str:
        """Records the answer that the agent is about to give. Gives what Verification newly has against it.

        That is mostly empty. Otherwise add it to the history as a user message, and let the agent go on in
        the same turn. `severity` is the least to give: `caution` leaves out the note on unchecked changes.
        """
        return self._before_stop(answer, severity).wait()

    async def before_stop_async(self, answer: object, *, severity: Severity = "info") -> str:
        return await self._before_stop(answer, severity).wait_async()

    def _before_stop(self, answer: object, severity: Severity) -> Pending[str]:
        def keep(advice: str) -> str:
            self._objection = advice or self._objection
            return advice

        self._finish_streams()
        self.record("answer_given", answer=answer)
        return self._advice.next(severity or "info").then(keep)

    def context(self) -> str:
        """The whole block as it stands, for a prompt that is built anew each time. Often empty."""
        return self._context().wait()

    async def context_async(self) -> str:
        return await self._context().wait_async()

    def _context(self) -> Pending[str]:
        return self._channel.feedback(self.id).then(lambda answer: answer.context if answer else "")

    def examples(self, prompt: str, **options: Unpack[ExampleOptions]) -> list[Example]:
        """Past prompts like this one, each with what was done next. The server records the retrieval."""
        return self._channel.examples(prompt, self.id, self._turn.turn_idx, options).wait()

    async def examples_async(self, prompt: str, **options: Unpack[ExampleOptions]) -> list[Example]:
        return await self._channel.examples(prompt, self.id, self._turn.turn_idx, options).wait_async()

    def record(self, type: str, /, **fields: object) -> None:
        """Records an event of any type."""
        event = {**self._envelope, **{name: value for name, value in fields.items() if value is not None}}
        with LOCK:
            while type in ENDS_WAITING and self._watched:
                _slow_calls.forget(self._watched.pop())
            self._advance(type, event)
            if self._in_iteration:
                event.setdefault("iteration", self._iteration)
        self._channel.record({**event, "type": type, "session_id": self.id})

    def _advance(self, type: str, event: Mapping[str, object]) -> None:
        """Updates the counts. A model call opens an iteration, which its tool calls share."""
        opens_iteration = type == "llm_called" and event.get("sub_call") is not True
        stated = count(event, "iteration")
        if opens_iteration or stated is not None:
            self._iteration = self._iteration + 1 if stated is None else stated
            self._in_iteration = True
        if opens_iteration:
            self._turn.iterations += 1
        elif type == "tool_invoked" and event.get("success") is False:
            self._turn.tool_error_count += 1
        elif type == "message" and text(event, "role") == "user":
            self._in_iteration = False
            if self._turn.iterations == 0:
                self._turn.started = time.monotonic()
        elif type == "turn_ended":
            self._in_iteration = False
            turn_idx = count(event, "turn_idx")
            self._turn = Turn((self._turn.turn_idx if turn_idx is None else turn_idx) + 1)

    def message(self, role: Literal["user", "assistant", "system", "tool"], content: object) -> None:
        """Records a prompt (`user`), a reply (`assistant`) or instructions (`system`)."""
        # Our own advice is no prompt. Recorded as one, it would begin a new task for the observers.
        if role == "user" and self._objection and isinstance(content, str) and content == self._objection:
            return
        self.record("message", role=role, content=content)

    def llm_called(self, **fields: Unpack[LlmCalled]) -> None:
        """Records a model call. The tool calls up to the next one count as issued together."""
        self.record("llm_called", **fields)

    def tool_invoked(self, name: str, **fields: Unpack[ToolInvoked]) -> None:
        """Records a tool call. An exception as its output makes it a failure."""
        if fields.get("success") is None:
            fields["success"] = not isinstance(fields.get("output"), BaseException)
        self.record("tool_invoked", name=name, **{**self._calls.claim(name, fields), **fields})

    def update_budget(self, **limits: Unpack[Budget]) -> None:
        """Changes the limits that are given, and leaves the others."""
        self.record("budget_updated", budget=limits)

    def update_scope(self, scope: Sequence[str]) -> None:
        """Declares the files, folders or globs that the work is meant to change, in place of earlier ones."""
        self.record("scope_updated", scope=scope)

    def acknowledge(self, **reply: Unpack[FeedbackReplied]) -> None:
        """Takes an assessment out of the block. With no id or observer, it answers them all."""
        self.record("feedback_replied", **{**reply, "reply": "acknowledge"})

    def dismiss(self, **reply: Unpack[FeedbackReplied]) -> None:
        """Takes an assessment out of the block, and keeps its pattern out unless it grows graver."""
        self.record("feedback_replied", **{**reply, "reply": "dismiss"})

    def grade(
        self,
        outcome: Literal["success", "partial_success", "failure"],
        *,
        score: float | None = None,
        reason: str | None = None,
    ) -> None:
        """Says how the run really went, also long after its end. The latest verdict counts."""
        self.record("verdict_given", outcome=outcome, score=score, reason=reason)

    def rate(self, assessment_id: str, rating: Literal["right", "wrong"], reason: str | None = None) -> None:
        """Says whether an assessment was right, for the report."""
        self.record("assessment_rated", assessment_id=assessment_id, rating=rating, reason=reason)

    def child(self, **start: Unpack[SessionStarted]) -> Session:
        """Starts a child agent's session. Its end is recorded in this session too."""
        fields = {
            "trace_id": self._envelope["trace_id"],
            "depth": (count(self._envelope, "depth") or 0) + 1,
            **start,
            "parent_session_id": self.id,
        }
        child = start_session(self._channel, fields, self)
        self.record("child_spawned", child_session_id=child.id, task=start.get("task"))
        return child

    def end_turn(self, **outcome: Unpack[TurnEnded]) -> None:
        """Records the outcome of one user prompt. The counts default to what this session saw."""
        self._finish_streams()
        turn = self._turn
        counts = {
            "turn_idx": turn.turn_idx,
            "iterations": turn.iterations,
            "tool_error_count": turn.tool_error_count,
            "duration_ms": elapsed_ms(turn.started),
        }
        self.record("turn_ended", **{**counts, **outcome})

    def end(self, **outcome: Unpack[SessionEnded]) -> None:
        """Ends the run, as `completed` unless `status` says otherwise. A second call does nothing."""
        with LOCK:
            if self._ended:
                return
            self._ended = True
        self._finish_streams()
        status = outcome.get("status") or "completed"
        self.record(
            "session_ended", **{"duration_ms": elapsed_ms(self._started), **outcome, "status": status}
        )
        if self._parent:
            self._parent.record(
                "child_returned",
                child_session_id=self.id,
                result=outcome.get("answer"),
                success=status == "completed",
            )

    def _itself(self) -> Session:
        return self

    def _watch(self, name: str, params: object, call_id: str | None = None) -> Callable[[], None]:
        """Records the call's start if it takes a while. Gives the function to call when it has returned."""

        def returned() -> None:
            _slow_calls.forget(report)
            self._watched.discard(report)

        def report() -> None:
            returned()
            self.record("tool_requested", name=name, params=params, call_id=call_id)

        self._watched.add(report)
        _slow_calls.watch(report)
        return returned

    def _record_error(self, error: BaseException) -> None:
        """Once, though one exception may end a model call, its run and this session."""
        if error is not self._last_error:
            self._last_error = error
            self.record("error_raised", error=error)

    def _finish_streams(self) -> None:
        for finish in self._unfinished.copy():
            finish()


def start_session(channel: Channel, start: Mapping[str, object], parent: Session | None = None) -> Session:
    session = Session(channel, start, parent=parent)
    session.record("session_started", **start)
    return session
