from typing import Generic

from langchain.agents.middleware import AgentState, hook_config
from langchain_core.messages import HumanMessage
from langgraph.runtime import Runtime
from langgraph.typing import ContextT

from .._adapters.guard import guard
from .._pending import Pending, ready
from ._middleware import Response, TrimtabMiddleware
from ._steps import current_step

Update = dict[str, object] | None


# A class of its own, since a middleware that has `after_agent` adds a step to its agent's graph.
class BeforeStopMiddleware(TrimtabMiddleware[ContextT, Response], Generic[ContextT, Response]):
    """A `TrimtabMiddleware` that also sends back an answer which Verification objects to, once a run."""

    @hook_config(can_jump_to=["model"])
    def after_agent(self, state: AgentState[Response], runtime: Runtime[ContextT]) -> Update:
        return self._advice_on(state).then(_send_back).wait()

    @hook_config(can_jump_to=["model"])
    async def aafter_agent(self, state: AgentState[Response], runtime: Runtime[ContextT]) -> Update:
        return await self._advice_on(state).then(_send_back).wait_async()

    def _advice_on(self, state: AgentState[Response]) -> Pending[str]:
        with guard(self._adapter.channel):
            step = current_step()
            # A run that a limit has ended has given no answer.
            if step and step.scope.run and not step.scope.outcome:
                answer = state.get("structured_response") or step.scope.answer
                return step.scope.run.before_stop(answer)
        return ready("")


def _send_back(advice: str) -> Update:
    return {"messages": [HumanMessage(advice)], "jump_to": "model"} if advice else None
