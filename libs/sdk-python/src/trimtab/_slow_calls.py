"""Reports the start of each tool call that takes a while, so that a Silence can name the one that hangs."""

import os
import threading
import time
from collections.abc import Callable

from ._lock import LOCK

# Most calls return sooner, and need no second event.
SLOW_SECONDS = 5.0
_POLL_SECONDS = 0.5

Report = Callable[[], None]

# When each falls due, in that order. One thread serves them all, and lives only while there are some.
_due: dict[Report, float] = {}
_thread: list[threading.Thread] = []


def watch(report: Report) -> None:
    with LOCK:
        _due[report] = time.monotonic() + SLOW_SECONDS
        if _thread:
            return
        thread = threading.Thread(target=_run, name="trimtab-slow-calls", daemon=True)
        _thread.append(thread)
    try:
        thread.start()
    except RuntimeError:
        # No thread can start while Python shuts down.
        _forget_all()


def forget(report: Report) -> None:
    with LOCK:
        _due.pop(report, None)


def _run() -> None:
    while True:
        with LOCK:
            if not _due:
                _thread.clear()
                return
            report, due = next(iter(_due.items()))
            if is_due := due <= time.monotonic():
                del _due[report]
        if is_due:
            report()
        else:
            time.sleep(_POLL_SECONDS)


def _forget_all() -> None:
    _due.clear()
    _thread.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)
