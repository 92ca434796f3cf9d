from collections.abc import Sequence
from typing import TypeVar

from langchain_core.messages import BaseMessage

from .._adapters.guard import guard
from .._adapters.history import History
from .._adapters.run import Adapter
from .._pending import Pending, ready
from . import _handler  # noqa: F401 (registers the handler)
from ._messages import read_messages, takes_advice_apart, with_advice
from ._steps import Step

Message = TypeVar("Message", bound=BaseMessage)


def advised(
    adapter: Adapter, step: Step | None, model: object, messages: Sequence[Message]
) -> Pending[list[Message]]:
    """The messages with their advice. The next model call below this step is the agent's own."""
    with guard(adapter.channel):
        if step is None:
            raise RuntimeError("import trimtab.langchain before the graph starts")
        history = History(read_messages(messages))
        step.model_call = step.begin_run(adapter, history).model_call()
        apart = takes_advice_apart(model)
        return step.model_call.prepare(history).then(lambda advice: with_advice(messages, advice, apart))
    return ready(list(messages))
