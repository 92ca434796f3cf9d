"""Records an AI agent's run, and fetches the feedback for its next prompt."""

from ._advice import AdviceState
from ._client import Trimtab
from ._examples import Example, TurnRecord
from ._fields import Budget
from ._messages import with_advice, with_context
from ._problems import Problem
from ._session import Session, current_session, tool

__all__ = [
    "AdviceState",
    "Budget",
    "Example",
    "Problem",
    "Session",
    "Trimtab",
    "TurnRecord",
    "current_session",
    "tool",
    "with_advice",
    "with_context",
]
