"""A model on loopback that speaks Chat Completions. Every call uses 100 + 10 tokens."""

import itertools
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LOOP = "Fix the login test"
DELEGATE = "Ask the helper"
HELP = "Run the tests once"
numbers = itertools.count(1)


def reply_to(messages, number):
    prompt = json.dumps(next(m for m in reversed(messages) if m["role"] == "user"))
    if LOOP not in prompt and messages[-1]["role"] == "tool":
        return {"role": "assistant", "content": "One test fails."}
    name, arguments = (
        ("ask_helper", {"input": HELP}) if DELEGATE in prompt else ("run_tests", {"path": "login.py"})
    )
    function = {"name": name, "arguments": json.dumps(arguments)}
    return {
        "role": "assistant",
        "tool_calls": [{"id": f"call_{number}", "type": "function", "function": function}],
    }


class Model(BaseHTTPRequestHandler):
    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["content-length"])))
        number = next(numbers)
        message = reply_to(request["messages"], number)
        choice = {
            "index": 0,
            "message": message,
            "finish_reason": "stop" if "content" in message else "tool_calls",
        }
        usage = {"prompt_tokens": 100, "completion_tokens": 10, "total_tokens": 110}
        head = {"id": f"reply_{number}", "object": "chat.completion", "created": 1, "model": "gpt-4o"}
        self.send_response(200)
        self.send_header("content-type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps({**head, "choices": [choice], "usage": usage}).encode())

    def log_message(self, *_):
        pass


def start():
    server = ThreadingHTTPServer(("127.0.0.1", 0), Model)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}/v1"
