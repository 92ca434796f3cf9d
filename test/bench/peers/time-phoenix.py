"""Times Arize Phoenix from the first request until every span is in its default store.

Its gRPC port listens on every address, so this runs in a network namespace that has only loopback.
"""

import fcntl
import json
import os
import re
import socket
import sqlite3
import struct
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import Request, urlopen

folder, requests, spans = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
URL = "http://127.0.0.1:6006"
SIOCSIFFLAGS, IFF_UP = 0x8914, 1

fcntl.ioctl(socket.socket(), SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))
settings = {
    "PHOENIX_HOST": "127.0.0.1",
    "PHOENIX_WORKING_DIR": str(folder / "phoenix"),
    "PHOENIX_TELEMETRY_ENABLED": "false",
    "PHOENIX_ALLOW_EXTERNAL_RESOURCES": "false",
    "PHOENIX_ALLOWED_SANDBOX_PROVIDERS": "NONE",
}
command = [sys.executable, "-m", "phoenix.server.main", "serve"]
server = subprocess.Popen(command, env={**os.environ, **settings}, stdout=sys.stderr)


def wait_for(what, check):
    deadline = time.monotonic() + 300
    while time.monotonic() < deadline and server.poll() is None:
        try:
            if check():
                return
        except OSError:
            pass
        time.sleep(0.1)
    sys.exit(f"Gave up waiting for {what}")


try:
    wait_for("Phoenix to start", lambda: urlopen(f"{URL}/healthz").status == 200)
    time.sleep(10)
    resident = int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{server.pid}/status").read_text())[1]) * 1024
    store = sqlite3.connect(f"file:{folder}/phoenix/phoenix.db?mode=ro", uri=True)
    start = time.monotonic()
    for file in sorted(folder.glob("*.otlp"))[:requests]:
        urlopen(Request(f"{URL}/v1/traces", file.read_bytes(), {"Content-Type": "application/x-protobuf"}))
    # It answers before it stores.
    wait_for("the spans", lambda: store.execute("SELECT count(*) FROM spans").fetchone()[0] >= spans)
    print(json.dumps({"rate": spans / (time.monotonic() - start), "residentBytes": resident}))
finally:
    server.kill()
