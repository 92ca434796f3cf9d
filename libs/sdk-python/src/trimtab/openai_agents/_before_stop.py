"""The SDK has no way to go on after an answer, so the runner starts a second run within the same turn."""

from typing import TypeVar

from agents import RunResult, TResponseInputItem
from agents.run import RunOptions as RunnerOptions

from .._adapters.guard import guard
from .._pending import Pending, ready
from ._watch import Watch

Context = TypeVar("Context")


def advice_on(watch: Watch, result: RunResult) -> Pending[str]:
    """Empty for a run that waits for an approval, or has no turns left to go on with."""
    with guard(watch.adapter.channel):
        if watch.root and not (result.interruptions or watch.is_out_of_turns) and _turns_left(result) != 0:
            return watch.root.run.before_stop(result.final_output)
    return ready("")


def _turns_left(result: RunResult) -> int | None:
    return None if result.max_turns is None else max(0, result.max_turns - len(result.raw_responses))


def continuation(
    result: RunResult, advice: str, options: RunnerOptions[Context]
) -> tuple[list[TResponseInputItem], RunnerOptions[Context]]:
    """The second run's input and options."""
    options = {**options, "max_turns": _turns_left(result), "context": result.context_wrapper.context}
    is_chained = options.get("previous_response_id") or options.get("auto_previous_response_id")
    if is_chained:
        options["previous_response_id"] = result.last_response_id
    is_kept = is_chained or options.get("conversation_id") or options.get("session") is not None
    history = [] if is_kept else result.to_input_list(mode="normalized")
    return [*history, {"role": "user", "content": advice}], options
