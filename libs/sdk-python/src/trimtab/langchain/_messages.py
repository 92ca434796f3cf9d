from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar, cast

from langchain_core.messages import AIMessage, BaseMessage, HumanMessage, SystemMessage, ToolMessage

from .._adapters.bookmark import METADATA_KEY, read_bookmark
from .._adapters.history import Call, Entry, Prompt, Reply, Result, is_claude, prompt_text
from .._fields import LlmCalled
from .._messages import appended
from .._read import amount, count, get, text
from .._usage import anthropic_sub_calls, anthropic_usage, service_tier, with_thinking

Message = TypeVar("Message", bound=BaseMessage)

# Marks the message that accepts a structured answer, which is no tool's result.
STRUCTURED_OUTPUT = "structured_output"
# Where a chat model keeps the one that it calls, under `bind_tools`, `with_retry` and the like.
INNER_MODELS = ("bound", "runnable", "first")


def read_messages(messages: Sequence[BaseMessage]) -> Iterator[Entry]:
    for at, message in enumerate(messages):
        if isinstance(message, AIMessage):
            yield _read_calls(message)
        elif isinstance(message, SystemMessage):
            yield Prompt("system", prompt_text(message.content))
        elif not isinstance(message, ToolMessage):
            yield Prompt("user", prompt_text(message.content), at)
        elif message.response_metadata.get(METADATA_KEY) != STRUCTURED_OUTPUT:
            yield read_result(message, at)


def read_result(message: ToolMessage, at: int | None = None) -> Result:
    return Result(message.tool_call_id, message.content, at, message.status == "error", message.name or "")


def _read_calls(message: AIMessage) -> Reply:
    calls = [*message.tool_calls, *message.invalid_tool_calls]
    return Reply(
        text=str(message.text),
        calls=[Call(text(call, "id"), text(call, "name"), get(call, "args")) for call in calls],
        bookmark=read_bookmark(message.response_metadata.get(METADATA_KEY)),
    )


def read_reply(message: AIMessage) -> Reply:
    reply = _read_calls(message)
    for block in message.content_blocks:
        reply.reasoning += text(block, "reasoning")
        if block["type"] == "server_tool_call":
            reply.calls.append(Call(text(block, "id"), text(block, "name"), get(block, "args")))
        elif block["type"] == "server_tool_result":
            failed = text(block, "status") == "error"
            reply.results.append(Result(text(block, "tool_call_id"), get(block, "output"), failed=failed))
    return reply


def read_usage(message: AIMessage, metadata: object) -> LlmCalled:
    about, usage = message.response_metadata, message.usage_metadata
    if _is_from_cache(message):
        usage = {"input_tokens": 0, "output_tokens": 0, "total_tokens": 0}
    inputs, outputs = get(usage, "input_token_details"), get(usage, "output_token_details")
    by_lifetime = _total(inputs, "_input_tokens")
    call: LlmCalled = {
        "model": text(about, "model_name") or text(about, "model") or text(metadata, "ls_model_name") or None,
        "provider": text(about, "model_provider") or text(metadata, "ls_provider") or None,
        "request_id": text(about, "id") or None,
        "stop_reason": text(about, "finish_reason")
        or text(about, "stop_reason")
        or text(about, "status")
        or None,
        "prompt_tokens": count(usage, "input_tokens"),
        "completion_tokens": count(usage, "output_tokens"),
        "cached_tokens": _total(inputs, "cache_read"),
        "cache_write_tokens": _total(inputs, "cache_creation") or by_lifetime,
        "reasoning_tokens": _total(outputs, "reasoning"),
        "cache_write_1h_tokens": count(inputs, "ephemeral_1h_input_tokens") or None,
        "service_tier": service_tier(
            get(about, "service_tier"), get(about, "traffic_type"), get(about, "serviceTier", "type")
        ),
        "cost_usd": amount(about, "cost") or amount(about, "token_usage", "cost"),
    }
    if own := _anthropic_own_usage(message):
        return call | anthropic_usage(own)
    # Other providers' totals may hold cache tokens that LangChain names nowhere.
    return with_thinking(call, count(usage, "total_tokens")) if call["provider"] == "openai" else call


def read_sub_calls(message: AIMessage) -> list[LlmCalled]:
    return anthropic_sub_calls(_anthropic_own_usage(message))


def _is_from_cache(message: AIMessage) -> bool:
    """LangChain marks a reply from its own cache so, and repeats the tokens that it first took."""
    return amount(message.usage_metadata, "total_cost") == 0


def _anthropic_own_usage(message: AIMessage) -> object:
    """LangChain keeps it only for a reply that was not streamed."""
    usage = get(message.response_metadata, "usage")
    is_anthropics = isinstance(usage, Mapping) and {"input_tokens", "cache_read_input_tokens"} <= usage.keys()
    return usage if is_anthropics and not _is_from_cache(message) else None


def _total(details: object, ending: str) -> int:
    """A name may begin with a service tier, as in `priority_cache_read`, or with a cache's lifetime."""
    names = details.keys() if isinstance(details, Mapping) else ()
    return sum(count(details, name) or 0 for name in names if name.endswith(ending))


def takes_advice_apart(model: object) -> bool:
    while inner := next((get(model, name) for name in INNER_MODELS if get(model, name) is not None), None):
        model = inner
    return is_claude(
        type(model).__name__, *(text(model, name) for name in ("model", "model_name", "model_id"))
    )


def with_advice(messages: Sequence[Message], advice: Mapping[int, str], apart: bool) -> list[Message]:
    placed: list[Message] = []
    for at, message in enumerate(messages):
        content: object = message.content
        if at not in advice:
            placed.append(message)
        elif apart and isinstance(message, ToolMessage):
            placed += [message, cast(Message, HumanMessage(advice[at]))]
        elif isinstance(content, str):
            placed.append(message.model_copy(update={"content": appended(content, advice[at])}))
        else:
            blocks = [*message.content, {"type": "text", "text": advice[at]}]
            placed.append(message.model_copy(update={"content": blocks}))
    return placed
