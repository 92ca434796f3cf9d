"""Feedback over HTTP, with the standard library alone: python3 examples/python-http/agent.py"""

import json
import os
import sys
import uuid
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import Request, urlopen

URL = os.environ.get("TRIMTAB_URL", "http://127.0.0.1:4318").rstrip("/")
KEY = os.environ.get("TRIMTAB_API_KEY")
cursors = {}


def ask(path, body=None):
    headers = {"content-type": "application/json", **({"authorization": f"Bearer {KEY}"} if KEY else {})}
    data = None if body is None else json.dumps(body, default=str).encode()
    with urlopen(Request(URL + path, data, headers), timeout=3) as response:
        return json.load(response)


def record(session_id, **event):
    """Records one event and gives the new advice, to keep in the history. An outage gives none."""
    try:
        [event_id] = ask("/v1/events", {"session_id": session_id, **event})["event_ids"]
        since = cursors.get(session_id, "0")
        answer = ask(f"/v1/sessions/{quote(session_id, safe='')}/context?after={event_id}&since={since}")
        cursors[session_id] = answer["cursor"]
        return answer["context"]
    except (OSError, HTTPException) as error:
        print("trimtab:", error.read().decode() if isinstance(error, HTTPError) else error, file=sys.stderr)
        return ""


session = str(uuid.uuid4())
print("Session", session)
record(session, type="session_started", agent_id="python-agent", task="Fix the login test")

for call in range(1, 9):
    context = record(
        session,
        type="tool_invoked",
        name="bash",
        params={"command": "pytest tests/test_login.py"},
        output="FAILED test_login: expected 200, got 401",
        success=False,
    )
    if context:
        print(f"After call {call}:\n\n{context}")
        break

record(session, type="session_ended", status="failed")
