import copy
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from pydantic_ai.messages import (
    ModelMessage,
    ModelRequest,
    ModelResponse,
    SystemPromptPart,
    ToolReturn,
    ToolReturnPart,
    UserPromptPart,
)
from pydantic_ai.models import StreamedResponse

from .._adapters.bookmark import METADATA_KEY, Bookmark, read_bookmark
from .._adapters.history import Call, Entry, Prompt, Reply, Result, prompt_text
from .._fields import LlmCalled
from .._messages import appended
from .._read import amount, count, get, text
from .._usage import anthropic_usage, inference_geo, service_tier


def add_bookmark(message: ModelMessage | StreamedResponse, bookmark: Bookmark) -> None:
    message.metadata = {**(message.metadata or {}), METADATA_KEY: bookmark.dump()}


def output_of(result: object) -> object:
    if not isinstance(result, ToolReturn):
        return result
    # Its content, such as a screenshot, is shown to the model too.
    return [result.return_value, result.content] if result.content else result.return_value


def read_messages(messages: Sequence[ModelMessage], output_tools: Collection[str] = ()) -> Iterator[Entry]:
    for at, message in enumerate(messages):
        if isinstance(message, ModelResponse):
            yield read_reply(message)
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
                # A structured answer is a call too, but one that is accepted runs no tool.
                if failed or part.tool_name not in output_tools:
                    yield Result(part.tool_call_id, part.content, at, failed, part.tool_name)
            elif part.part_kind == "retry-prompt" and part.tool_name:
                # How the releases for Python 3.10 answer a call that has failed.
                yield Result(part.tool_call_id, part.content, at, failed=True, name=part.tool_name)


def read_reply(response: ModelResponse) -> Reply:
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


def read_usage(response: ModelResponse) -> LlmCalled:
    usage, about = response.usage, response.provider_details
    for_an_hour = sum(
        number for name, number in usage.details.items() if name.endswith("ephemeral_1h_input_tokens")
    )
    reasoning = count(usage, "output_reasoning_tokens") or 0
    # A part that is larger than its whole was left out of it, as Grok's reasoning is.
    left_out = reasoning if reasoning > usage.output_tokens else 0
    return {
        "model": response.model_name,
        "provider": response.provider_name,
        "request_id": response.provider_response_id,
        "stop_reason": response.finish_reason if response.state == "complete" else "cancelled",
        "prompt_tokens": usage.input_tokens or None,
        "completion_tokens": usage.output_tokens + left_out,
        "cached_tokens": usage.cache_read_tokens,
        "cache_write_tokens": usage.cache_write_tokens,
        "reasoning_tokens": count(usage, "output_reasoning_tokens"),
        "cache_write_1h_tokens": count(usage, "cache_write_1h_tokens") or for_an_hour or None,
        "service_tier": service_tier(
            *(get(about, name) for name in ("speed", "service_tier", "traffic_type"))
        ),
        "inference_geo": inference_geo(about),
        "web_search_requests": usage.details.get("web_search_requests"),
        "cost_usd": amount(about, "cost"),
    }


def read_advisor_calls(response: ModelResponse, native_tools: Sequence[object]) -> list[LlmCalled]:
    """Pydantic AI keeps only their sum, and leaves the advisor's model to the tool's settings."""
    details = response.usage.details
    own = {
        name.removeprefix("advisor_"): number
        for name, number in details.items()
        if name.startswith("advisor_")
    }
    if not own.pop("iterations", 0):
        return []
    model = next((text(tool, "model") for tool in native_tools if text(tool, "kind") == "advisor"), None)
    return [
        {**anthropic_usage(own), "model": model, "inference_geo": inference_geo(response.provider_details)}
    ]


def with_advice(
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
