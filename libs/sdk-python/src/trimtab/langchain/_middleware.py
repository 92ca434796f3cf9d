from collections.abc import Awaitable, Callable
from typing import Generic

from langchain.agents.middleware import (
    AgentMiddleware,
    AgentState,
    ModelRequest,
    ModelResponse,
    ToolCallRequest,
)
from langchain_core.messages import AnyMessage, BaseMessage, ToolMessage
from langgraph.typing import ContextT
from typing_extensions import TypeVar, Unpack

from .._adapters.bookmark import METADATA_KEY
from .._adapters.guard import guard
from .._adapters.history import History
from .._adapters.options import RunOptions
from .._adapters.run import Adapter
from .._client import Trimtab
from .._pending import Pending
from .._read import items
from .._session import Session, as_current
from ._messages import STRUCTURED_OUTPUT, read_messages
from ._request import advised
from ._steps import current_step

Response = TypeVar("Response", default=object)
ToolResult = TypeVar("ToolResult")


class TrimtabMiddleware(
    AgentMiddleware[AgentState[Response], ContextT, Response], Generic[ContextT, Response]
):
    """Records an agent's runs, and adds advice to its requests. Put it last among the middleware."""

    def __init__(self, trimtab: Trimtab | None = None, **options: Unpack[RunOptions]) -> None:
        self._adapter = Adapter(trimtab, options)

    def wrap_model_call(
        self,
        request: ModelRequest[ContextT],
        handler: Callable[[ModelRequest[ContextT]], ModelResponse[Response]],
    ) -> ModelResponse[Response]:
        return _accept_output(handler(self._advised(request).wait()))

    async def awrap_model_call(
        self,
        request: ModelRequest[ContextT],
        handler: Callable[[ModelRequest[ContextT]], Awaitable[ModelResponse[Response]]],
    ) -> ModelResponse[Response]:
        return _accept_output(await handler(await self._advised(request).wait_async()))

    def wrap_tool_call(
        self, request: ToolCallRequest, handler: Callable[[ToolCallRequest], ToolResult]
    ) -> ToolResult:
        session = self._session_of(request)
        with as_current(lambda: session):
            return handler(request)

    async def awrap_tool_call(
        self, request: ToolCallRequest, handler: Callable[[ToolCallRequest], Awaitable[ToolResult]]
    ) -> ToolResult:
        session = self._session_of(request)
        with as_current(lambda: session):
            return await handler(request)

    def _advised(self, request: ModelRequest[ContextT]) -> Pending[ModelRequest[ContextT]]:
        system: list[AnyMessage] = [request.system_message] if request.system_message else []
        pending = advised(self._adapter, current_step(), request.model, [*system, *request.messages])
        return pending.then(lambda messages: request.override(messages=messages[len(system) :]))

    def _session_of(self, request: ToolCallRequest) -> Session | None:
        with guard(self._adapter.channel):
            if step := current_step():
                # A run that is resumed after an approval begins with its tools.
                messages = [one for one in items(request.state, "messages") if isinstance(one, BaseMessage)]
                return (
                    step.scope.run or step.begin_run(self._adapter, History(read_messages(messages)))
                ).session
        return None


def _accept_output(response: ModelResponse[Response]) -> ModelResponse[Response]:
    step = current_step()
    if response.structured_response is not None and step and step.scope.run:
        for message in response.result:
            if isinstance(message, ToolMessage):
                message.response_metadata[METADATA_KEY] = STRUCTURED_OUTPUT
                step.scope.run.tools.dismiss(message.tool_call_id)
    return response
