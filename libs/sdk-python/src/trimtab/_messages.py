"""Adds feedback to a history in the form of Chat Completions, Responses or Anthropic's Messages."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar, cast

from ._read import get, items, text

Message = TypeVar("Message")


def with_advice(messages: Iterable[Message], advice: str) -> list[Message]:
    """A copy of the history, with the advice at the end of its last tool result or user message.

    Keep the copy as the history, so that each request begins with the last.
    """
    copy = list(messages)
    if advice:
        at = _insertion_point(copy)
        last = extended(copy[at - 1], advice) if at else None
        if last:
            copy[at - 1] = cast(Message, last)
        else:
            copy.insert(at, cast(Message, {"role": "user", "content": advice}))
    return copy


def with_context(messages: Iterable[Message], context: str) -> list[Message]:
    """A copy of the history with the whole block at its end, for one request. Prefer `with_advice`."""
    copy = list(messages)
    if context:
        at = _insertion_point(copy)
        blocks = items(copy[at - 1], "content") if at else ()
        # Anthropic's tool results are blocks of a user message, and text must follow them in that message.
        if any(get(block, "type") == "tool_result" for block in blocks):
            return with_advice(copy, context)
        copy.insert(at, cast(Message, {"role": "user", "content": context}))
    return copy


def appended(content: str, advice: str) -> str:
    return f"{content}\n\n{advice}" if content else advice


def extended(message: object, advice: str) -> dict[str, object] | None:
    """None when the message is not of a kind that can take more text."""
    if not isinstance(message, Mapping):
        return None
    is_output = message.get("type") in ("function_call_output", "custom_tool_call_output")
    if not is_output and message.get("role") not in ("user", "tool"):
        return None
    field = "output" if is_output else "content"
    value = message.get(field) or ""
    if isinstance(value, str):
        return {**message, field: appended(value, advice)}
    if not isinstance(value, list | tuple):
        return None
    kinds = {text(part, "type") for part in value} - {"input_audio"}
    is_responses = is_output or any(kind.startswith("input_") for kind in kinds)
    return {**message, field: [*value, {"type": "input_text" if is_responses else "text", "text": advice}]}


def _insertion_point(messages: Sequence[object]) -> int:
    """A closing assistant message is a reply for the model to continue, so it must stay last."""
    return len(messages) - 1 if messages and get(messages[-1], "role") == "assistant" else len(messages)
