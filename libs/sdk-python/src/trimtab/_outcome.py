"""How a run ended, from the exception that ended it."""

from ._fields import SessionEnded

# By the names of the exception's classes, so that no framework has to be imported.
CANCELLATIONS = {"CancelledError", "GeneratorExit", "KeyboardInterrupt", "RunCancelled", "GraphDrained"}
STOP_REASONS = {
    "GraphRecursionError": "max_iterations",
    "ModelCallLimitExceededError": "max_iterations",
    "MaxTurnsExceeded": "max_iterations",
    "ToolCallLimitExceededError": "usage_limit",
    "UsageLimitExceeded": "usage_limit",
    "TimeoutError": "timeout",
}

# These two stop a run in the middle of its turn: it waits for a person, or for its caller to run tools.
INTERRUPTED: SessionEnded = {"status": "cancelled", "stop_reason": "interrupted"}
TOOL_CALLS: SessionEnded = {"status": "completed", "stop_reason": "tool_calls"}
CANCELLED: SessionEnded = {"status": "cancelled", "stop_reason": "cancelled"}


def outcome_of(error: BaseException | None) -> SessionEnded:
    if error is None or (isinstance(error, SystemExit) and not error.code):
        return {"status": "completed"}
    names = [kind.__name__ for kind in type(error).__mro__]
    for name in names:
        if name in STOP_REASONS:
            return {"status": "failed", "stop_reason": STOP_REASONS[name]}
    return CANCELLED if CANCELLATIONS.intersection(names) else {"status": "failed", "stop_reason": "error"}
