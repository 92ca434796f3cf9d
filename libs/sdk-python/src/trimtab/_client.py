from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._advice import AdviceState
from ._fields import SessionStarted
from ._pending import in_background
from ._problems import OnProblem
from ._remote.channel import Channel
from ._session import Session, start_session
from ._settings import read_settings

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Trimtab:
    """Records agents' runs and fetches their feedback. One serves a whole process, and its forks."""

    def __init__(
        self,
        *,
        url: str | None = None,
        api_key: str | None = None,
        project: str | None = None,
        enabled: bool | None = None,
        context_timeout_ms: float | None = None,
        flush_timeout_ms: float = 2000,
        max_buffer_bytes: int = 32 * 1024 * 1024,
        on_problem: OnProblem | None = None,
    ) -> None:
        """Connects to nothing yet. Raises ValueError for an invalid option.

        Args:
            url: The server. Default: TRIMTAB_URL, else http://127.0.0.1:4318.
            api_key: Default: TRIMTAB_API_KEY.
            project: Default: TRIMTAB_PROJECT, else the key's project, else `default`.
            enabled: False records nothing and gives no feedback. Default: TRIMTAB_ENABLED, else true.
            context_timeout_ms: The wait for feedback. Default: TRIMTAB_CONTEXT_TIMEOUT_MS, else 2,000.
            flush_timeout_ms: How long `flush` and `close` go on retrying a server that fails.
            max_buffer_bytes: The most event JSON that may wait to be sent.
            on_problem: Called on any thread. Default: a warning of the `trimtab` logger.
        """
        settings = read_settings(
            url=url,
            api_key=api_key,
            project=project,
            enabled=enabled,
            context_timeout_ms=context_timeout_ms,
            flush_timeout_ms=flush_timeout_ms,
            max_buffer_bytes=max_buffer_bytes,
            on_problem=on_problem,
        )
        self._channel = Channel(settings)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *error: object) -> None:
        await self.close_async()

    def __deepcopy__(self, memo: object) -> Self:
        """A framework that copies an agent must not copy the events that wait to be sent."""
        return self

    def session(self, **start: Unpack[SessionStarted]) -> Session:
        """Starts a run. Its id is random when left out."""
        return start_session(self._channel, start)

    def resume(
        self,
        session_id: str,
        *,
        agent_id: str | None = None,
        trace_id: str | None = None,
        parent_session_id: str | None = None,
        depth: int | None = None,
        iteration: int = 0,
        turn_idx: int = 0,
        advice: AdviceState | None = None,
    ) -> Session:
        """Continues a run that was started elsewhere or earlier, without recording a start.

        `iteration` is its last model turn, and `turn_idx` the user turn that comes next. `advice` is the
        earlier session's `advice_state`, so that advice is neither given twice nor moved.
        """
        place = {
            "session_id": session_id,
            "agent_id": agent_id,
            "trace_id": trace_id,
            "parent_session_id": parent_session_id,
            "depth": depth,
            "iteration": iteration,
            "turn_idx": turn_idx,
        }
        return Session(self._channel, place, advice)

    def record(self, event: Mapping[str, object]) -> None:
        """Records an event of any session, in the form that `POST /v1/events` takes."""
        self._channel.record(event)

    def flush(self) -> bool:
        """Sends what is buffered. False means that some of it still waits, and is being retried."""
        return self._channel.flush()

    async def flush_async(self) -> bool:
        return await in_background(self.flush).wait_async() is True

    def close(self) -> bool:
        """Flushes and disconnects. False means that events were given up; `on_problem` is told which."""
        return self._channel.close()

    async def close_async(self) -> bool:
        return await in_background(self.close).wait_async() is True
