from typing import TypeVar

from langchain_core.language_models import LanguageModelInput
from langchain_core.messages import BaseMessage, convert_to_messages
from langchain_core.prompt_values import PromptValue
from langchain_core.runnables import Runnable, RunnableConfig, RunnableLambda
from langgraph.pregel import Pregel
from typing_extensions import Unpack

from .._adapters.options import RunOptions
from .._adapters.run import Adapter
from .._client import Trimtab
from .._pending import Pending
from ._request import advised
from ._steps import current_step

Output = TypeVar("Output")


def wrap_model(
    model: Runnable[LanguageModelInput, Output], trimtab: Trimtab | None = None, **options: Unpack[RunOptions]
) -> Runnable[LanguageModelInput, Output]:
    """For a graph of your own: the same model, with advice. Each graph that calls it is recorded.

    Call `bind_tools` or `with_structured_output` first.
    """
    if not isinstance(model, Runnable) or isinstance(model, Pregel):
        raise TypeError(f"Expected the chat model that the graph calls, not a {type(model).__name__}")
    adapter = Adapter(trimtab, options)

    def prepare(prompt: LanguageModelInput, config: RunnableConfig) -> Pending[list[BaseMessage]]:
        # The model is this step's sibling.
        step = current_step(config)
        return advised(adapter, step and step.parent, model, _messages_of(prompt))

    def advise(prompt: LanguageModelInput, config: RunnableConfig) -> LanguageModelInput:
        return prepare(prompt, config).wait()

    async def advise_async(prompt: LanguageModelInput, config: RunnableConfig) -> LanguageModelInput:
        return await prepare(prompt, config).wait_async()

    return RunnableLambda(advise, advise_async, name="trimtab") | model


def _messages_of(prompt: LanguageModelInput) -> list[BaseMessage]:
    if isinstance(prompt, PromptValue):
        return prompt.to_messages()
    return convert_to_messages([prompt] if isinstance(prompt, str | BaseMessage) else prompt)
