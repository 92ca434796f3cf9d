"""OpenAI's Responses, whose items the Agents SDK uses too."""

from collections.abc import Iterator, Sequence

from .._adapters.history import Call, Entry, Prompt, Reply, Result, prompt_text, reply_text
from .._fields import LlmCalled
from .._read import get, items, text
from .._usage import chat_usage, service_tier
from .wire import Body, Wire, advice_within, is_called_by_code

ARGUMENT_FIELDS = ("arguments", "input", "action", "actions", "operation", "queries", "code")
LAST_EVENTS = ("response.completed", "response.incomplete", "response.failed")


def is_stored(body: Body) -> bool:
    return bool(body.get("previous_response_id") or body.get("conversation"))


def read_request(body: Body, history: Sequence[object]) -> Iterator[Entry]:
    if text(body, "instructions"):
        yield Prompt("system", text(body, "instructions"))
    for at, item in enumerate(history):
        if entry := read_item(item, at):
            yield entry


def read_item(item: object, at: int) -> Entry | None:
    kind, role = text(item, "type"), text(item, "role")
    if role == "user":
        return Prompt("user", prompt_text(get(item, "content")), at)
    if role in ("system", "developer"):
        return Prompt("system", prompt_text(get(item, "content")))
    if kind.endswith("_call_output"):
        output = get(item, "output")
        return Result(
            text(item, "call_id") or text(item, "id"),
            [{"type": "image", "source": output}] if kind == "computer_call_output" else output,
            None if is_called_by_code(item) else at,
            failed=text(item, "status") == "failed",
        )
    if role == "assistant" or kind == "reasoning" or kind.endswith("_call"):
        return read_reply([item])
    return None


def read_reply(output: Sequence[object]) -> Reply:
    reply = Reply()
    for item in output:
        kind = text(item, "type")
        if kind == "reasoning":
            parts = items(item, "summary") or items(item, "content")
            reply.reasoning += "\n".join(text(part, "text") for part in parts)
        elif kind.endswith("_call"):
            call_id = text(item, "call_id") or text(item, "id")
            arguments = next((get(item, name) for name in ARGUMENT_FIELDS if get(item, name)), None)
            reply.calls.append(Call(call_id, text(item, "name") or kind.removesuffix("_call"), arguments))
            # Only a call that the client is to run has a `call_id`.
            if not text(item, "call_id"):
                shown = (get(item, name) for name in ("error", "output", "outputs", "results"))
                failed = bool(get(item, "error")) or text(item, "status") == "failed"
                reply.results.append(Result(call_id, next(filter(None, shown), ""), failed=failed))
        else:
            reply.text += text(item, "content") or reply_text(items(item, "content"))
    return reply


def read_response(response: object) -> tuple[Reply, LlmCalled]:
    status = text(response, "incomplete_details", "reason") or text(response, "status")
    return read_reply(items(response, "output")), {
        "model": text(response, "model") or None,
        "request_id": text(response, "id") or None,
        "stop_reason": {"": None, "in_progress": None, "failed": "error"}.get(status, status),
        "service_tier": service_tier(get(response, "service_tier")),
        **chat_usage(get(response, "usage")),
    }


class ResponsesAssembler:
    def __init__(self) -> None:
        self._latest: Body = {}
        self._done: list[object] = []

    def add(self, event: object) -> bool:
        if isinstance(response := get(event, "response"), dict):
            self._latest = response
        if text(event, "type") == "response.output_item.done":
            self._done.append(get(event, "item"))
        return text(event, "type") in LAST_EVENTS

    @property
    def response(self) -> object:
        return {**self._latest, "output": self._latest.get("output") or self._done}


RESPONSES = Wire("input", is_stored, read_request, advice_within, read_response, ResponsesAssembler)
