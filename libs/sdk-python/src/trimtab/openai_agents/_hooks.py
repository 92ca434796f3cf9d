"""Tells the current watch of each step, and then the user's own hooks."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from agents import Agent, AgentHookContext, AgentHooks, RunContextWrapper, RunHooks, Tool, TResponseInputItem
from agents.items import ModelResponse

from .._adapters.guard import guard
from ._watch import Watch, current_watch

AnyAgent = Agent[object]
Context = RunContextWrapper[object]


def _tell(watch: Watch | None, step: Callable[[Watch], None]) -> None:
    if watch:
        with guard(watch.adapter.channel):
            step(watch)


class _SharedHooks(ABC):
    """The steps that a run's hooks and an agent's hooks both have, and handle alike."""

    _own: RunHooks[object] | AgentHooks[object]

    @abstractmethod
    def _watch_to_tell(self) -> Watch | None: ...

    async def on_llm_end(self, context: Context, agent: AnyAgent, response: ModelResponse) -> None:
        _tell(self._watch_to_tell(), lambda watch: watch.model_ended(context, agent, response))
        await self._own.on_llm_end(context, agent, response)

    async def on_tool_start(self, context: Context, agent: AnyAgent, tool: Tool) -> None:
        _tell(self._watch_to_tell(), lambda watch: watch.tool_started(context))
        await self._own.on_tool_start(context, agent, tool)

    async def on_tool_end(self, context: Context, agent: AnyAgent, tool: Tool, result: object) -> None:
        _tell(self._watch_to_tell(), lambda watch: watch.tool_ended(context, agent, result))
        await self._own.on_tool_end(context, agent, tool, result)


class WatchingRunHooks(_SharedHooks, RunHooks[object]):
    _own: RunHooks[object]

    def __init__(self, watch: Watch, own: RunHooks[object] | None) -> None:
        self._watch = watch
        self._own = own or RunHooks[object]()

    def _watch_to_tell(self) -> Watch:
        return self._watch

    async def on_llm_start(
        self,
        context: Context,
        agent: AnyAgent,
        system_prompt: str | None,
        input_items: list[TResponseInputItem],
    ) -> None:
        self._watch.root_context = context
        await self._own.on_llm_start(context, agent, system_prompt, input_items)

    async def on_agent_start(self, context: AgentHookContext[object], agent: AnyAgent) -> None:
        await self._own.on_agent_start(context, agent)

    async def on_agent_end(self, context: AgentHookContext[object], agent: AnyAgent, output: object) -> None:
        await self._own.on_agent_end(context, agent, output)

    async def on_handoff(self, context: Context, from_agent: AnyAgent, to_agent: AnyAgent) -> None:
        await self._own.on_handoff(context, from_agent, to_agent)


class WatchingAgentHooks(_SharedHooks, AgentHooks[object]):
    """An agent that is used as a tool inherits the run's filter but not its hooks, so it is given these.

    They stay on the agent, and outside a `TrimtabRunner` they only call the hooks that it had.
    """

    _own: AgentHooks[object]

    def __init__(self, own: AgentHooks[object] | None) -> None:
        self._own = own or AgentHooks[object]()

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._own, name)

    def _watch_to_tell(self) -> Watch | None:
        watch = current_watch.get()
        return watch if watch and watch.is_in_tool else None

    async def on_llm_start(
        self,
        context: Context,
        agent: AnyAgent,
        system_prompt: str | None,
        input_items: list[TResponseInputItem],
    ) -> None:
        _tell(
            self._watch_to_tell(),
            lambda watch: watch.child_model_started(context, agent, system_prompt, input_items),
        )
        await self._own.on_llm_start(context, agent, system_prompt, input_items)

    async def on_start(self, context: AgentHookContext[object], agent: AnyAgent) -> None:
        await self._own.on_start(context, agent)

    async def on_end(self, context: AgentHookContext[object], agent: AnyAgent, output: object) -> None:
        await self._own.on_end(context, agent, output)

    async def on_handoff(self, context: Context, agent: AnyAgent, source: AnyAgent) -> None:
        await self._own.on_handoff(context, agent, source)
