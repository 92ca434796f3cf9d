"""The one lock for the package's state. Nothing waits or does I/O while it is held."""

import os
import threading

# Reentrant, because the garbage collector can close a generator that records, at any point.
LOCK = threading.RLock()

# A child must not inherit the lock from a thread that does not exist there.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=LOCK.acquire, after_in_parent=LOCK.release, after_in_child=LOCK.release)
