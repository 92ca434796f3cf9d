"""OpenAI's Chat Completions, which most other servers speak too."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .._adapters.history import Call, Entry, Prompt, Reply, Result, prompt_text, reply_text
from .._fields import LlmCalled
from .._read import count, get, items, text
from .._usage import chat_usage, service_tier
from .wire import Body, Wire, advice_within


def read_request(body: Body, messages: Sequence[object]) -> Iterator[Entry]:
    for at, message in enumerate(messages):
        role, content = text(message, "role"), get(message, "content")
        if role == "assistant":
            yield _read_reply(message)
        elif role == "tool":
            yield Result(text(message, "tool_call_id"), content, at)
        elif role == "user":
            yield Prompt("user", prompt_text(content), at)
        elif role in ("system", "developer"):
            yield Prompt("system", prompt_text(content))


def _read_reply(message: object) -> Reply:
    calls = [
        Call(
            text(call, "id"),
            text(call, "function", "name") or text(call, "custom", "name"),
            get(call, "function", "arguments") or get(call, "custom", "input"),
        )
        for call in items(message, "tool_calls")
    ]
    content = text(message, "content") or reply_text(items(message, "content")) or text(message, "refusal")
    return Reply(content, calls, text(message, "reasoning_content") or text(message, "reasoning"))


def read_response(response: object) -> tuple[Reply, LlmCalled]:
    choice = next(iter(items(response, "choices")), None)
    return _read_reply(get(choice, "message")), {
        "model": text(response, "model") or None,
        "request_id": text(response, "id") or None,
        "stop_reason": text(choice, "finish_reason") or None,
        "service_tier": service_tier(get(response, "service_tier")),
        **chat_usage(get(response, "usage")),
    }


class ChatAssembler:
    def __init__(self) -> None:
        self.finish_reason = ""
        self._fields: dict[str, object] = {}
        self._texts: defaultdict[str, list[str]] = defaultdict(list)
        self._calls: dict[int, tuple[str, str, list[str]]] = {}

    def add(self, event: object) -> bool:
        self._fields |= {
            name: get(event, name) for name in ("id", "model", "usage", "service_tier") if get(event, name)
        }
        for choice in items(event, "choices"):
            if not count(choice, "index"):
                self._add_delta(get(choice, "delta"))
                self.finish_reason = text(choice, "finish_reason") or self.finish_reason
        # Usage may still follow, so only the stream's end completes the reply.
        return False

    def _add_delta(self, delta: object) -> None:
        for name in ("content", "refusal", "reasoning", "reasoning_content"):
            if text(delta, name):
                self._texts[name].append(text(delta, name))
        for call in items(delta, "tool_calls"):
            index = count(call, "index")
            # Some servers send each call whole, with no index.
            index = len(self._calls) if index is None else index
            call_id, name, arguments = self._calls.get(index, ("", "", []))
            arguments.append(text(call, "function", "arguments") or text(call, "custom", "input"))
            name = name or text(call, "function", "name") or text(call, "custom", "name")
            self._calls[index] = (call_id or text(call, "id"), name, arguments)

    @property
    def response(self) -> object:
        calls = [
            {"id": call_id, "function": {"name": name, "arguments": "".join(arguments)}}
            for call_id, name, arguments in self._calls.values()
        ]
        message = {**{name: "".join(parts) for name, parts in self._texts.items()}, "tool_calls": calls}
        return {**self._fields, "choices": [{"message": message, "finish_reason": self.finish_reason}]}


CHAT = Wire("messages", lambda body: False, read_request, advice_within, read_response, ChatAssembler)
