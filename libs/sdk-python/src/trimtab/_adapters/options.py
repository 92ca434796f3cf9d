from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict

from .._fields import Budget


class CallOptions(TypedDict, total=False):
    """What every adapter takes."""

    failed: Callable[[object, str], object]
    """For tools that return their failures. It is given the output and the tool's name."""
    context_budget: int
    """The most prompt tokens that the model takes, for the ContextWindow observer."""
    capability: str
    """What the calls are for, such as planning or coding."""


class RunOptions(CallOptions, total=False):
    """What a framework's adapter takes, for the sessions that it starts."""

    agent_id: str
    labels: Mapping[str, str]
    budget: Budget
    scope: Sequence[str]


def check_options(options: Mapping[str, object], known: frozenset[str]) -> None:
    if unknown := sorted(options.keys() - known):
        raise TypeError(f"Unknown option {unknown[0]!r}; the options are {', '.join(sorted(known))}")
