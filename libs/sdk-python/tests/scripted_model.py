"""A model server on loopback that speaks Chat Completions, Responses and Messages, and follows a script."""

import json
import threading
import uuid
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import wire_formats

# Dollars for a million tokens: uncached input, cache read, cache write, output.
PRICES = {"gpt-4o": (2.5, 1.25, 2.5, 10), "claude-haiku-4-5": (1, 0.1, 1.25, 5)}


@dataclass
class Step:
    """One reply: text, tool calls as (name, arguments), or an HTTP error."""

    text: str = ""
    calls: list = field(default_factory=list)
    status: int = 200
    # Blocks or items to give before the rest, as they stand.
    extra: list = field(default_factory=list)
    # Fields to give in the usage, and beside it.
    usage: dict = field(default_factory=dict)
    head: dict = field(default_factory=dict)


def use(name, **arguments):
    return Step(calls=[(name, arguments)])


@dataclass
class Request:
    api: str
    body: dict
    # With what the server has stored of the conversation.
    history: list
    usage: dict | None = None

    @property
    def text(self):
        return json.dumps(self.history)

    @property
    def tools(self):
        return [tool.get("function", tool).get("name") for tool in self.body.get("tools") or []]

    @property
    def results(self):
        return sum(
            self.text.count(f'"{name}"') for name in ("tool_call_id", "tool_use_id", "function_call_output")
        )


def loop_until_told(request):
    return Step("It is not set anywhere.") if "Stall" in request.text else use("search", query="retry_limit")


def delegate_once(request):
    """A lead hands its task on, and whoever has `search` loops."""
    if "search" in request.tools:
        return loop_until_told(request)
    return Step("My helper found nothing.") if request.results else use("delegate", task="Look in src")


def in_order(*steps):
    remaining = iter(steps)
    return lambda request: next(remaining)


class ScriptedModel:
    def __init__(self):
        self.script = loop_until_told
        self.requests = []
        self.call_id = lambda: f"call_{uuid.uuid4().hex[:12]}"
        # A stream stops after so many events, until the server does.
        self.events_before_pause = None
        self.stopped = threading.Event()
        self._stored = {}
        self._lock = threading.Lock()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.model = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self.stopped.set()
        self._server.shutdown()
        self._server.server_close()

    def answer(self, api, body):
        """The status, and the JSON or the events."""
        given = body.get("messages") or body.get("input")
        given = [{"role": "user", "content": given}] if isinstance(given, str) else given
        earlier = self._stored.get(body.get("previous_response_id") or body.get("conversation"), [])
        request = Request(api, body, earlier + given)
        with self._lock:
            self.requests.append(request)
            number = len(self.requests)
        step = self.script(request)
        if step.status != 200:
            return step.status, {"type": "error", "error": {"type": "api_error", "message": step.text}}
        written = 50 + number if api == "messages" else 0
        request.usage = {
            "uncached": 100 + number,
            "read": 1000 * number,
            "written": written,
            "output": 20 + number,
        }
        calls = [(self.call_id(), name, arguments) for name, arguments in step.calls]
        whole, events = getattr(wire_formats, api)(body, step, calls, request.usage, uuid.uuid4().hex)
        if api == "responses":
            self._stored[body.get("conversation") or whole["id"]] = request.history + whole["output"]
        return 200, events if body.get("stream") else whole

    def offering(self, tool):
        return [request for request in self.requests if tool in request.tools]

    def totals(self, requests=None):
        """What a session should show for these requests."""
        answered = [request for request in requests or self.requests if request.usage]
        total = {name: sum(request.usage[name] for request in answered) for name in answered[0].usage}
        prices = PRICES[answered[0].body["model"]]
        return {
            "llm_call_count": len(answered),
            "prompt_tokens": total["uncached"] + total["read"] + total["written"],
            "cached_tokens": total["read"],
            "completion_tokens": total["output"],
            "cost_usd": sum(tokens * price for tokens, price in zip(total.values(), prices, strict=True))
            / 1e6,
        }


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["content-length"])))
        api = {"completions": "chat"}.get(name := self.path.split("?")[0].rsplit("/", 1)[1], name)
        status, answer = self.server.model.answer(api, body)
        is_stream = isinstance(answer, list)
        self.send_response(status)
        self.send_header("content-type", "text/event-stream" if is_stream else "application/json")
        self.end_headers()
        if not is_stream:
            self.wfile.write(json.dumps(answer).encode())
            return
        pause = self.server.model.events_before_pause
        self.wfile.write(b"".join(map(as_event, answer[:pause])))
        if pause:
            self.server.model.stopped.wait()

    def log_message(self, *args):
        pass


def as_event(event):
    if isinstance(event, str):
        return f"data: {event}\n\n".encode()
    name = f"event: {event['type']}\n" if "type" in event else ""
    return f"{name}data: {json.dumps(event)}\n\n".encode()
