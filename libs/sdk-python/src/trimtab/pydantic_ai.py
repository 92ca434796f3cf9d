"""The adapter for Pydantic AI."""

import copy
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from pydantic_ai import AgentRunResult, DeferredToolRequests, RunContext
from pydantic_ai.capabilities import AbstractCapability, CapabilityOrdering
from pydantic_ai.exceptions import ApprovalRequired, CallDeferred
from pydantic_ai.messages import (
    ModelMessage,
    ModelRequest,
    ModelResponse,
    SystemPromptPart,
    ToolCallPart,
    ToolReturn,
    ToolReturnPart,
    UserPromptPart,
)
from pydantic_ai.models import ModelRequestContext
from pydantic_ai.tools import ToolDefinition
from typing_extensions import Self, Unpack

from ._adapters.bookmark import METADATA_KEY, read_bookmark
from ._adapters.guard import guard
from ._adapters.history import Call, Entry, History, Prompt, Reply, Result, is_claude, prompt_text
from ._adapters.model_call import ModelCall
from ._adapters.options import RunOptions
from ._adapters.run import Adapter, Run
from ._client import Trimtab
from ._fields import LlmCalled
from ._messages import appended
from ._outcome import INTERRUPTED
from ._read import amount, count, get, text
from ._session import Session, as_current, current_session

__all__ = ["TrimtabCapability"]

Output = TypeVar("Output")
Arguments = TypeVar("Arguments")


class TrimtabCapability(AbstractCapability[object]):
    """Records an agent's runs, and adds advice to its requests."""

    def __init__(self, trimtab: Trimtab | None = None, **options: Unpack[RunOptions]) -> None:
        self._adapter = Adapter(trimtab, options)
        self._outer: Session | None = None
        self._run: Run | None = None
        self._call: ModelCall | None = None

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
            history = history or History(_read_messages(ctx.messages))
            name = text(ctx, "agent", "name") or None
            self._run = Run(self._adapter, self._outer, history, name=name, thread_id=ctx.conversation_id)
        return self._run

    async def before_model_request(
        self, ctx: RunContext[object], request_context: ModelRequestContext
    ) -> ModelRequestContext:
        with guard(self._adapter.channel):
            history = History(_read_messages(request_context.messages))
            self._call = self._begin(ctx, history).model_call()
            advice = await self._call.prepare(history).wait_async()
            apart = is_claude(request_context.model.system, request_context.model.model_name)
            if advice:
                return replace(
                    request_context, messages=_with_advice(request_context.messages, advice, apart)
                )
        return request_context

    async def after_model_request(
        self, ctx: RunContext[object], *, request_context: ModelRequestContext, response: ModelResponse
    ) -> ModelResponse:
        with guard(self._adapter.channel):
            if self._run and self._call:
                bookmark = self._call.bookmark(self._run.conversation)
                response.metadata = {**(response.metadata or {}), METADATA_KEY: bookmark.dump()}
                self._call.finish(_read_reply(response), _read_usage(response))
        return response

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
        run.tools.returned(Result(call.tool_call_id, _output_of(result)))
        return result


def _output_of(result: object) -> object:
    if not isinstance(result, ToolReturn):
        return result
    # Its content, such as a screenshot, is shown to the model too.
    return [result.return_value, result.content] if result.content else result.return_value


def _read_messages(messages: Sequence[ModelMessage]) -> Iterator[Entry]:
    for at, message in enumerate(messages):
        if isinstance(message, ModelResponse):
            yield _read_reply(message)
            continue
        if message.instructions and at == 0:
            yield Prompt("system", message.instructions)
        for part in message.parts:
            if isinstance(part, SystemPromptPart):
                yield Prompt("system", part.content)
            elif isinstance(part, UserPromptPart):
                yield Prompt("user", prompt_text(part.content), at)
            elif isinstance(part, ToolReturnPart):
                failed = part.outcome not in ("success", "skipped")
                yield Result(part.tool_call_id, part.content, at, failed, part.tool_name)


def _read_reply(response: ModelResponse) -> Reply:
    native = response.native_tool_calls
    calls = [*response.tool_calls, *(call for call, _ in native)]
    return Reply(
        text=response.text or "",
        calls=[Call(call.tool_call_id, call.tool_name, call.args) for call in calls],
        reasoning=response.thinking or "",
        results=[
            Result(part.tool_call_id, part.content, failed=part.outcome != "success") for _, part in native
        ],
        bookmark=read_bookmark(get(response.metadata, METADATA_KEY)),
    )


def _read_usage(response: ModelResponse) -> LlmCalled:
    usage = response.usage
    return {
        "model": response.model_name,
        "provider": response.provider_name,
        "request_id": response.provider_response_id,
        "stop_reason": response.finish_reason if response.state == "complete" else "cancelled",
        "prompt_tokens": usage.input_tokens or None,
        "completion_tokens": usage.output_tokens,
        "cached_tokens": usage.cache_read_tokens,
        "cache_write_tokens": usage.cache_write_tokens,
        "reasoning_tokens": count(usage, "output_reasoning_tokens"),
        "cost_usd": amount(response.provider_details, "cost"),
    }


def _with_advice(
    messages: Sequence[ModelMessage], advice: Mapping[int, str], apart: bool
) -> list[ModelMessage]:
    return [
        _request_with(message, advice[at], apart)
        if at in advice and isinstance(message, ModelRequest)
        else message
        for at, message in enumerate(messages)
    ]


def _request_with(request: ModelRequest, advice: str, apart: bool) -> ModelRequest:
    *earlier, last = request.parts
    if not apart and isinstance(last, ToolReturnPart) and not last.files and not last.tool_kind:
        longer = copy.copy(last)
        longer.content = appended(last.model_response_str(wrap_if_error=False), advice)
        return replace(request, parts=[*earlier, longer])
    if not apart and isinstance(last, UserPromptPart) and isinstance(last.content, str):
        return replace(request, parts=[*earlier, replace(last, content=appended(last.content, advice))])
    return replace(request, parts=[*request.parts, UserPromptPart(advice)])
