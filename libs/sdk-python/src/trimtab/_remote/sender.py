"""Empties an outbox in the background, and when the program ends."""

import atexit
import random
import threading
import time

from .._lock import LOCK
from .._problems import log_counts
from .outbox import Outbox

THREAD_NAME = "trimtab-sender"
LINGER_SECONDS = 0.05
FIRST_RETRY_SECONDS = 0.1
MAX_RETRY_SECONDS = 5.0
FLUSH_RETRY_SECONDS = 0.2
# The most that a flush takes even while it makes progress.
MAX_FLUSH_SECONDS = 60.0


class Sender:
    """Its thread lives only while events wait.

    The thread is not a daemon, so Python waits for it at exit. `atexit` would not do: a child of
    `multiprocessing` ends without running it.
    """

    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self.running = False

    def wake(self) -> None:
        if _program_has_ended():
            # This is an `atexit` handler, or else a daemon thread, which must not keep the process alive.
            if threading.current_thread() is threading.main_thread():
                self._send_last()
            return
        with LOCK:
            if self.running or not self._outbox:
                return
            self.running = True
        try:
            threading.Thread(target=self._run, name=THREAD_NAME, daemon=False).start()
        except RuntimeError:
            # Python 3.12 starts no thread once the main one has ended. Any later event tries again.
            self.running = False
            atexit.unregister(self._send_last)
            atexit.register(self._send_last)

    def flush(self, retry_seconds: float) -> bool:
        through, started = self._outbox.added, time.monotonic()
        while not self._outbox.drain(through, started + max(retry_seconds, MAX_FLUSH_SECONDS)):
            if time.monotonic() + FLUSH_RETRY_SECONDS > started + retry_seconds:
                return False
            time.sleep(FLUSH_RETRY_SECONDS)
        return True

    def _run(self) -> None:
        while True:
            is_last = self._pause()
            if not self.flush(0) and is_last:
                self._outbox.abandon()
            with LOCK:
                if is_last or not self._outbox:
                    self.running = False
                    return

    def _pause(self) -> bool:
        """Waits for more events, or for the time to retry. True when the program has ended."""
        failures, until = self._outbox.failures, time.monotonic() + LINGER_SECONDS
        if failures:
            backoff = min(FIRST_RETRY_SECONDS * 2 ** min(failures - 1, 16), MAX_RETRY_SECONDS)
            # At random, so that a fleet does not come back all at once.
            until = max(time.monotonic() + backoff * _random.uniform(0.5, 1), self._outbox.not_before)
        while not _program_has_ended():
            if time.monotonic() >= until or not self._outbox or self._outbox.failures < failures:
                return False
            time.sleep(LINGER_SECONDS)
        return True

    def _send_last(self) -> None:
        if self._outbox.failures or not self.flush(0):
            self._outbox.abandon()


# Not the module's own generator, which the program may have seeded.
_random = random.SystemRandom()


def _program_has_ended() -> bool:
    if threading.main_thread().is_alive():
        return False
    others = (thread for thread in threading.enumerate() if thread.name != THREAD_NAME)
    return not any(thread.is_alive() and not thread.daemon for thread in others)


atexit.register(log_counts)
