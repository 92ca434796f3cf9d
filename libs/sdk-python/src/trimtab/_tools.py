"""The decorator that records a tool's calls."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ParamSpec, TypeVar, overload

from ._to_json import to_json
from ._watch_call import Settle, watched

if TYPE_CHECKING:
    from ._session import Session

Params = ParamSpec("Params")
Result = TypeVar("Result")
# So that `failed` may be declared for the tool's own result type.
Checked = TypeVar("Checked")


def elapsed_ms(started: float) -> int:
    return round((time.monotonic() - started) * 1000)


def has_failed(test: Callable[[], object]) -> bool:
    """A user's test must not break the call. One that raises has met a result that it did not expect."""
    try:
        return bool(test())
    except Exception:
        return True


class ToolDecorator:
    """Records each call of a function, with its arguments, result or exception, and duration.

    Use it bare, or with `name` and `failed`. `failed` is for a tool that returns its failures.
    """

    def __init__(
        self,
        find_session: Callable[[], Session | None],
        name: str | None = None,
        failed: object = None,
    ) -> None:
        self._find_session = find_session
        self._name = name
        self._failed = failed

    @overload
    def __call__(
        self,
        function: Callable[Params, Result],
        /,
        *,
        name: str | None = None,
        failed: Callable[[Checked], object] | None = None,
    ) -> Callable[Params, Result]: ...

    @overload
    def __call__(
        self, /, *, name: str | None = None, failed: Callable[[Checked], object] | None = None
    ) -> ToolDecorator: ...

    def __call__(
        self,
        function: Callable[Params, Result] | None = None,
        /,
        *,
        name: str | None = None,
        failed: object = None,
    ) -> Callable[Params, Result] | ToolDecorator:
        name, failed = name or self._name, failed or self._failed
        if function is None:
            return ToolDecorator(self._find_session, name, failed)
        if not callable(function):
            raise TypeError(f"A tool must be a function, not {function!r}. Give its name as name=...")
        tool_name = name or str(getattr(function, "__name__", type(function).__name__))

        def begin(arguments: Callable[[], Mapping[str, object]]) -> Settle | None:
            session = self._find_session()
            if session is None:
                return None
            # Copied now, since the tool may change its arguments.
            params, started = to_json(arguments()), time.monotonic()
            # A call that the model asked for is watched already.
            is_issued = any(call.name == tool_name for call in session._calls.waiting)
            returned = None if is_issued else session._watch(tool_name, params)

            def settle(result: object, error: BaseException | None) -> None:
                if returned:
                    returned()
                session.tool_invoked(
                    tool_name,
                    params=params,
                    output=result if error is None else error,
                    success=error is None and not (callable(failed) and has_failed(lambda: failed(result))),
                    duration_ms=elapsed_ms(started),
                )

            return settle

        return watched(function, begin)
