"""A real `trimtab up`, and a proxy that can stand in its way."""

import json
import os
import re
import socket
import subprocess
import threading
import time
import urllib.error
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

ROOT = Path(__file__).parents[3]
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def start_trimtab(folder, settings=None):
    """Gives the process and its URL."""
    env = {**os.environ, "TRIMTAB_EMBEDDINGS_PROVIDER": "none"}
    if settings:
        (folder / "trimtab.yaml").write_text(json.dumps(settings))
    command = ["node", ROOT / "dist/trimtab.js", "up", "--data", folder / "data", "--port", "0"]
    command += ["--config", folder / "trimtab.yaml"] if settings else []
    process = subprocess.Popen(
        command, cwd=folder, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    printed = ""
    for line in process.stdout:
        printed += line
        if match := re.search(r"listening on (\S+)", line):
            threading.Thread(target=process.stdout.read, daemon=True).start()
            return process, match[1]
    raise RuntimeError(f"trimtab up did not start. Has `node scripts/setup.mjs` built it?\n{printed}")


def closed_port_url():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"http://127.0.0.1:{probe.getsockname()[1]}"


def send(request):
    try:
        with OPENER.open(request) as response:
            return response.status, json.load(response)
    except urllib.error.HTTPError as error:
        with error:
            return error.code, json.load(error)


class Project:
    """What the server holds for one project."""

    def __init__(self, url, name):
        self.url, self.name = url, name
        self.flush = lambda: None

    def get(self, path):
        """A read waits only two seconds for the sink, so one that took so long is made again."""
        self.flush()
        request = urllib.request.Request(self.url + path, headers={"trimtab-project": quote(self.name)})
        for _ in range(60):
            began = time.monotonic()
            status, answer = send(request)
            if time.monotonic() - began < 1.9:
                assert status == 200, answer
                return answer
        raise TimeoutError("the sink did not catch up")

    def list(self, path):
        items, cursor = [], ""
        while cursor is not None:
            page = self.get(f"{path}?limit=100{cursor and '&cursor='}{quote(cursor)}")
            items, cursor = items + page["items"], page["next_cursor"]
        return items

    def sessions(self):
        """Parents before their children."""
        return sorted(
            self.list("/v1/sessions"), key=lambda session: (session["depth"] or 0, session["started_at"])
        )

    def only_session(self):
        (session,) = self.sessions()
        return session

    def events(self, session=None, type=None):
        session_id = session or self.only_session()
        session_id = session_id["session_id"] if isinstance(session_id, dict) else session_id
        events = self.list(f"/v1/sessions/{quote(session_id, safe='')}/events")
        return [event for event in events if type in (None, event["type"])]


class Proxy:
    """Passes requests on to the server. `intercept(request, forward)` may answer in its place."""

    def __init__(self, target):
        self.target = target
        self.intercept = lambda request, forward: forward()
        self.requests = []
        self.released = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), ProxyHandler)
        self._server.proxy = self
        self._server.handle_error = lambda *args: None
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def hang(self, request, forward):
        self.released.wait()
        return forward()

    def stop(self):
        self.released.set()
        self._server.shutdown()
        self._server.server_close()


class ProxyHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        proxy = self.server.proxy
        self.body = self.rfile.read(int(self.headers.get("content-length", 0))) or None
        proxy.requests.append((self.path, self.body))

        def forward():
            return send(urllib.request.Request(proxy.target + self.path, self.body, dict(self.headers)))

        status, answer, *headers = proxy.intercept(self, forward)
        self.send_response(status)
        for name, value in headers:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    do_POST = do_PATCH = do_GET

    def log_message(self, *args):
        pass
