"""Anthropic's Messages."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from .._adapters.history import Call, Entry, Prompt, Reply, Result, prompt_text, reply_text
from .._fields import LlmCalled
from .._read import count, get, items, text
from .._usage import anthropic_sub_calls, anthropic_usage
from .wire import Body, Wire, advice_after, is_called_by_code

# The field of a block that each field of a delta extends.
DELTA_FIELDS = {"text": "text", "thinking": "thinking", "partial_json": "input"}


def is_stored(body: Body) -> bool:
    return bool(body.get("previous_message_id") or text(body, "thread", "previous_message_id"))


def read_request(body: Body, messages: Sequence[object]) -> Iterator[Entry]:
    if system := prompt_text(body.get("system")):
        yield Prompt("system", system)
    takes_text = True
    for at, message in enumerate(messages):
        role, content = text(message, "role"), get(message, "content")
        if role == "assistant":
            takes_text = _may_be_followed_by_text(items(content))
            yield Reply(content) if isinstance(content, str) else _read_reply(items(content))
        elif role == "system":
            yield Prompt("system", prompt_text(content))
        else:
            yield from _read_user(content, at if takes_text else None)


def _read_user(content: object, at: int | None) -> Iterator[Entry]:
    others = []
    for block in items(content):
        if text(block, "type") != "tool_result":
            others.append(block)
        elif text(block, "status") != "running":
            failed = get(block, "is_error") is True or text(block, "status") in ("error", "failed")
            yield Result(text(block, "tool_use_id"), get(block, "content"), at, failed)
    if isinstance(content, str) or others:
        yield Prompt("user", prompt_text(others or content), at)


def _may_be_followed_by_text(blocks: Sequence[object]) -> bool:
    """While the provider's own tool waits, the next message may hold only results."""
    answered = {text(block, "tool_use_id") for block in blocks}
    waiting = (block for block in blocks if text(block, "id") not in answered)
    return not any(text(block, "type").endswith("_tool_use") or is_called_by_code(block) for block in waiting)


def _read_reply(blocks: Sequence[object]) -> Reply:
    reply = Reply(reply_text(blocks), reasoning="".join(text(block, "thinking") for block in blocks))
    for block in blocks:
        kind = text(block, "type")
        if kind.endswith("tool_use"):
            reply.calls.append(Call(text(block, "id"), text(block, "name"), get(block, "input")))
        elif kind.endswith("tool_result"):
            failed = get(block, "is_error") is True or text(block, "content", "type").endswith("_error")
            reply.results.append(Result(text(block, "tool_use_id"), get(block, "content"), failed=failed))
    return reply


def add_advice(message: object, advice: str) -> list[object]:
    """Always a block of its own, so that it stays put when the user turns a string into blocks."""
    content = get(message, "content")
    blocks = [{"type": "text", "text": content}] if isinstance(content, str) else items(content)
    if not blocks or not isinstance(message, Mapping):
        return advice_after(message, advice)
    return [{**message, "content": [*blocks, {"type": "text", "text": advice}]}]


def read_response(response: object) -> tuple[Reply, LlmCalled]:
    reply, usage = _read_reply(items(response, "content")), get(response, "usage")
    reply.sub_calls = anthropic_sub_calls(usage)
    return reply, {
        "model": text(response, "model") or None,
        "request_id": text(response, "id") or None,
        "stop_reason": text(response, "stop_reason") or None,
        **anthropic_usage(usage),
    }


class MessagesAssembler:
    def __init__(self) -> None:
        self._fields: dict[str, object] = {}
        self._usage: dict[str, object] = {}
        self._blocks: dict[int | None, Body] = {}
        self._deltas: defaultdict[int | None, dict[str, list[str]]] = defaultdict(dict)

    def add(self, event: object) -> bool:
        kind, index = text(event, "type"), count(event, "index")
        if kind == "message_start":
            self._fields |= _given(get(event, "message"))
            self._usage |= _given(get(event, "message", "usage"))
            self._blocks |= enumerate(map(_given, items(event, "message", "content")))
        elif kind == "message_delta":
            self._fields |= _given(get(event, "delta"))
            # These counts are totals so far.
            self._usage |= _given(get(event, "usage"))
        elif kind == "content_block_start":
            self._blocks[index] = _given(get(event, "content_block"))
        elif kind == "content_block_delta":
            for name, field in DELTA_FIELDS.items():
                if more := text(event, "delta", name):
                    self._deltas[index].setdefault(field, []).append(more)
        return kind == "message_stop"

    @property
    def response(self) -> object:
        content = [
            {**block, **{field: "".join(parts) for field, parts in self._deltas[index].items()}}
            for index, block in self._blocks.items()
        ]
        return {**self._fields, "usage": self._usage, "content": content}


def _given(fields: object) -> dict[str, object]:
    return (
        {name: value for name, value in fields.items() if value is not None}
        if isinstance(fields, dict)
        else {}
    )


MESSAGES = Wire("messages", is_stored, read_request, add_advice, read_response, MessagesAssembler)
