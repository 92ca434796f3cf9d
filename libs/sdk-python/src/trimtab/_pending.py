import asyncio
import concurrent.futures
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")
Result = TypeVar("Result")
Next = TypeVar("Next")


class Pending(Generic[Result]):
    """Work under way that a thread or a coroutine can wait for, so that each operation is written once."""

    def __init__(
        self,
        done: concurrent.futures.Future[None] | None,
        seconds: float | None,
        result: Callable[[], Result],
    ) -> None:
        self._done = done
        self._seconds = seconds
        self._result = result

    def wait(self) -> Result:
        if self._done:
            concurrent.futures.wait([self._done], self._seconds)
        return self._result()

    async def wait_async(self) -> Result:
        try:
            asyncio.get_running_loop()
        except RuntimeError:
            # Under another event loop, such as Trio's.
            return self.wait()
        if self._done:
            await asyncio.wait([asyncio.wrap_future(self._done)], timeout=self._seconds)
        return self._result()

    def then(self, step: Callable[[Result], Next]) -> "Pending[Next]":
        """The step is taken by whoever waits, so a waiter that is cancelled changes nothing."""
        return Pending(self._done, self._seconds, lambda: step(self._result()))


def ready(result: Result) -> Pending[Result]:
    return Pending(None, None, lambda: result)


def in_background(work: Callable[[], Value], seconds: float | None = None) -> Pending[Value | Exception]:
    """Gives the work's result or its exception, or a TimeoutError. A socket's timeout would not bound DNS."""
    done: concurrent.futures.Future[None] = concurrent.futures.Future()
    done.set_running_or_notify_cancel()
    outcomes: list[Value | Exception] = []

    def run() -> None:
        try:
            outcomes.append(work())
        except Exception as error:
            outcomes.append(error)
        done.set_result(None)

    try:
        threading.Thread(target=run, name="trimtab-request", daemon=True).start()
    except RuntimeError as error:
        return ready(error)
    return Pending(done, seconds, lambda: outcomes[0] if outcomes else TimeoutError("the time ran out"))
