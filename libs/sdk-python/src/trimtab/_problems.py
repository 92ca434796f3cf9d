import logging
import math
import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ._lock import LOCK

ProblemCode = Literal[
    "invalid_event",
    "buffer_full",
    "unavailable",
    "no_feedback",
    "undelivered",
    "closed",
    "no_usage",
    "adapter_failed",
]

QUIET_SECONDS = 60

logger = logging.getLogger("trimtab")
_logged_at: dict[ProblemCode, float] = {}
_unlogged: Counter[ProblemCode] = Counter()


@dataclass(frozen=True)
class Problem:
    """Something that went wrong out of the agent's way. It is passed to `on_problem`, and never raised."""

    code: ProblemCode
    message: str
    dropped: Sequence[Mapping[str, object]] = ()
    """The events that were given up, in the form that `trimtab import` reads."""


OnProblem = Callable[[Problem], object]


def log_problem(problem: Problem) -> None:
    """Logs each kind of problem at most once a minute, and counts the rest."""
    code, now = problem.code, time.monotonic()
    with LOCK:
        if code != "undelivered" and now - _logged_at.get(code, -math.inf) < QUIET_SECONDS:
            _unlogged[code] += 1
            return
        _logged_at[code] = now
    log_counts()
    logger.warning("trimtab: %s", problem.message)


def log_counts() -> None:
    with LOCK:
        counts = dict(_unlogged)
        _unlogged.clear()
    for code, count in counts.items():
        logger.warning("trimtab: %d more of the kind %s", count, code)


def guarded(on_problem: OnProblem) -> OnProblem:
    """The user's callback runs inside recording calls, where an exception would end the agent."""

    def report(problem: Problem) -> None:
        try:
            on_problem(problem)
        except Exception:
            logger.exception("trimtab: on_problem raised")

    return report
