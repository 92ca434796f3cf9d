from __future__ import annotations

import copy
from collections.abc import AsyncGenerator, Awaitable, Callable
from contextlib import asynccontextmanager
from dataclasses import replace
from typing import TypeVar

from pydantic_ai import AgentRunResult, CallToolsNode, DeferredToolRequests, RunContext
from pydantic_ai.capabilities import AbstractCapability, AgentNode, CapabilityOrdering, NodeResult
from pydantic_ai.exceptions import ApprovalRequired, CallDeferred
from pydantic_ai.messages import (
    ModelMessage,
    ModelResponse,
    ToolCallPart,
)
from pydantic_ai.models import Model, ModelRequestContext, ModelRequestParameters, StreamedResponse
from pydantic_ai.models.wrapper import WrapperModel
from pydantic_ai.settings import ModelSettings
from pydantic_ai.tools import ToolDefinition
from pydantic_graph import End
from typing_extensions import Self, Unpack

from .._adapters.bookmark import Bookmark
from .._adapters.guard import guard
from .._adapters.history import Call, History, Result, is_claude
from .._adapters.model_call import ModelCall
from .._adapters.options import RunOptions
from .._adapters.run import Adapter, Run
from .._client import Trimtab
from .._outcome import INTERRUPTED
from .._problems import Problem
from .._read import count, text
from .._session import Session, as_current, current_session
from ._messages import (
    add_bookmark,
    output_of,
    read_advisor_calls,
    read_messages,
    read_reply,
    read_usage,
    with_advice,
)

Output = TypeVar("Output")
Arguments = TypeVar("Arguments")
Client = TypeVar("Client")

# The releases for Python 3.10 do not have this hook.
WRAPS_MODELS = hasattr(AbstractCapability, "get_wrapper_model")
ALREADY_STREAMED = (
    "Verification objects to an answer, but run_stream has handed it out already. "
    "To have it sent back, stream with run_stream_events"
)


class TrimtabCapability(AbstractCapability[object]):
    """Records an agent's runs, and adds advice to its requests."""

    def __init__(
        self, trimtab: Trimtab | None = None, *, before_stop: bool = False, **options: Unpack[RunOptions]
    ) -> None:
        """With `before_stop`, an answer that Verification objects to is sent back, once a run."""
        self._adapter = Adapter(trimtab, options)
        self._before_stop = before_stop
        self._outer: Session | None = None
        self._run: Run | None = None
        self._call: ModelCall | None = None
        self._stream_bookmark: Bookmark | None = None

    @classmethod
    def get_serialization_name(cls) -> None:
        return None

    def get_ordering(self) -> CapabilityOrdering:
        # After the capabilities that trim the history, and before those that reject a reply.
        return CapabilityOrdering(position="innermost")

    async def for_run(self, ctx: RunContext[object]) -> Self:
        return copy.copy(self)

    async def wrap_run(
        self, ctx: RunContext[object], *, handler: Callable[[], Awaitable[AgentRunResult[Output]]]
    ) -> AgentRunResult[Output]:
        self._outer = current_session()
        try:
            result = await handler()
        except BaseException as error:
            with guard(self._adapter.channel):
                self._begin(ctx).fail(error)
            raise
        with guard(self._adapter.channel):
            waits = isinstance(result.output, DeferredToolRequests)
            self._begin(ctx).end(INTERRUPTED if waits else {"status": "completed", "answer": result.output})
        return result

    def _begin(self, ctx: RunContext[object], history: History | None = None) -> Run:
        """At the first step, since the history is not complete when the run starts."""
        if self._run is None:
            history = history or History(read_messages(ctx.messages))
            name = text(ctx, "agent", "name") or None
            self._run = Run(self._adapter, self._outer, history, name=name, thread_id=ctx.conversation_id)
        return self._run

    async def before_model_request(
        self, ctx: RunContext[object], request_context: ModelRequestContext
    ) -> ModelRequestContext:
        with guard(self._adapter.channel):
            outputs = {tool.name for tool in request_context.model_request_parameters.output_tools}
            history = History(read_messages(request_context.messages, outputs))
            run = self._begin(ctx, history)
            self._call = run.model_call()
            advice = await self._call.prepare(history).wait_async()
            self._stream_bookmark = (
                self._call.bookmark(run.conversation) if request_context.streaming else None
            )
            model = request_context.model
            if advice:
                apart = is_claude(model.system, model.model_name)
                request_context = replace(
                    request_context, messages=with_advice(request_context.messages, advice, apart)
                )
            if not WRAPS_MODELS and (wrapper := self.get_wrapper_model(model)):
                request_context = replace(request_context, model=wrapper)
        return request_context

    def get_wrapper_model(self, model: Model[Client]) -> Model[object] | None:
        return _BookmarkingModel(model, self._stream_bookmark) if self._stream_bookmark else None

    async def after_model_request(
        self, ctx: RunContext[object], *, request_context: ModelRequestContext, response: ModelResponse
    ) -> ModelResponse:
        with guard(self._adapter.channel):
            if self._run and self._call:
                add_bookmark(response, self._call.bookmark(self._run.conversation))
                reply = read_reply(response)
                reply.sub_calls = read_advisor_calls(
                    response, request_context.model_request_parameters.native_tools
                )
                self._call.finish(reply, read_usage(response))
        return response

    async def after_node_run(
        self, ctx: RunContext[object], *, node: AgentNode[object], result: NodeResult[object]
    ) -> NodeResult[object]:
        if not (self._before_stop and self._run and isinstance(result, End)):
            return result
        with guard(self._adapter.channel):
            limit = count(ctx, "usage_limits", "request_limit")
            has_requests = limit is None or ctx.usage.requests < limit
            # A run that pauses has not answered.
            if not has_requests or isinstance(result.data.output, DeferredToolRequests):
                return result
            advice = await self._run.before_stop(result.data.output).wait_async()
            # `run_stream` hands out its answer, and then ends the run with a node of its own.
            if advice and self._stream_bookmark and not isinstance(node, CallToolsNode):
                self._adapter.channel.settings.on_problem(Problem("no_feedback", ALREADY_STREAMED))
            elif advice:
                # Unlike ModelRetry, this spends none of the retries that the user's validators count on.
                ctx.enqueue(advice)
        return result

    async def wrap_tool_execute(
        self,
        ctx: RunContext[object],
        *,
        call: ToolCallPart[Arguments],
        tool_def: ToolDefinition,
        args: dict[str, object],
        handler: Callable[[dict[str, object]], Awaitable[object]],
    ) -> object:
        run = None
        with guard(self._adapter.channel):
            run = self._begin(ctx)
            run.tools.started(Call(call.tool_call_id, call.tool_name, call.args))
        if run is None:
            return await handler(args)
        try:
            with as_current(lambda: run.session):
                result = await handler(args)
        except (ApprovalRequired, CallDeferred):
            run.tools.paused(call.tool_call_id)
            raise
        except Exception as error:
            run.tools.raised(call.tool_call_id, error)
            raise
        run.tools.returned(Result(call.tool_call_id, output_of(result)))
        return result


class _BookmarkingModel(WrapperModel):
    """`run_stream` builds its last response anew from the stream, and no hook sees that copy."""

    def __init__(self, model: Model[Client], bookmark: Bookmark) -> None:
        super().__init__(model)
        self._bookmark = bookmark

    @asynccontextmanager
    async def request_stream(
        self,
        messages: list[ModelMessage],
        model_settings: ModelSettings | None,
        model_request_parameters: ModelRequestParameters,
        run_context: RunContext[object] | None = None,
    ) -> AsyncGenerator[StreamedResponse]:
        opening = super().request_stream(messages, model_settings, model_request_parameters, run_context)
        async with opening as stream:
            add_bookmark(stream, self._bookmark)
            yield stream
