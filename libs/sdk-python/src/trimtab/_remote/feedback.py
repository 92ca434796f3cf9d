import time
from dataclasses import dataclass

from .._lock import LOCK
from .._pending import Pending, in_background, ready
from .._problems import Problem
from .._read import get, text
from .._settings import Settings
from .._to_json import digest
from .api import REQUEST_SECONDS, Api, ApiError, Refusal, url_part
from .outbox import Outbox

FIRST_CURSOR = "0"
# The longest wait that the context route takes.
MAX_WAIT_MS = 10_000
PROBE_INTERVAL_SECONDS = 1


@dataclass(frozen=True)
class Answer:
    context: str
    cursor: str


class Feedback:
    """Fetches feedback from the server.

    A server that lets one call run out of time is not waited for again until it has answered in the
    background. So an outage costs the agent one time limit, not one a step.
    """

    def __init__(self, api: Api, outbox: Outbox, settings: Settings) -> None:
        self._api = api
        self._outbox = outbox
        self._settings = settings
        # While the server is not waited for: the session that asked last.
        self.stalled: str | None = None

    def ask(
        self, session_id: str, since: str | None = None, before_stop: str | None = None
    ) -> Pending[Answer | None]:
        with LOCK:
            if self.stalled is not None:
                self.stalled = session_id
            if self.stalled is not None or self._outbox.closed:
                return ready(None)
        seconds = self._settings.context_timeout_ms / 1000
        fetching = in_background(lambda: self._fetch(session_id, since, before_stop), seconds)
        return fetching.then(lambda outcome: self._settle(session_id, outcome))

    def _settle(self, session_id: str, outcome: Answer | Exception | None) -> Answer | None:
        if not isinstance(outcome, Exception):
            return outcome
        why = str(outcome)
        if isinstance(outcome, TimeoutError):
            limit = self._settings.context_timeout_ms
            why = f"none came in {limit} ms, so the server is not waited for until it recovers"
            with LOCK:
                is_first, self.stalled = self.stalled is None, session_id
            if is_first:
                in_background(self._probe)
        self._settings.on_problem(Problem("no_feedback", f"The agent goes on without feedback: {why}"))
        if isinstance(outcome, Refusal) and outcome.field == "since":
            return Answer("", FIRST_CURSOR)
        return None

    def _fetch(self, session_id: str, since: str | None, before_stop: str | None = None) -> Answer | None:
        """None when the events could not be sent, which the outbox reports."""
        limit_ms = self._settings.context_timeout_ms
        # Longer than the caller waits, so that a slow server is seen as slow and not as down.
        if not self._outbox.drain(self._outbox.added, time.monotonic() + limit_ms / 1000 + REQUEST_SECONDS):
            return None
        wait_ms = min(limit_ms, MAX_WAIT_MS)
        query = {
            "after": self._outbox.last_delivered(session_id),
            "wait_ms": str(wait_ms),
            "since": since,
            "before_stop": before_stop,
        }
        given = "&".join(f"{name}={url_part(value)}" for name, value in query.items() if value)
        # A proxy would resolve these two ids, however they were encoded.
        segment = f"@{session_id}" if session_id in (".", "..") else url_part(session_id)
        path = f"/v1/sessions/{segment}/context?{given}"
        answer = self._api.request(path, 200, seconds=wait_ms / 1000 + REQUEST_SECONDS)
        context = get(answer, "context")
        if not isinstance(context, str):
            raise ApiError("the answer holds no context")
        if not get(answer, "caught_up"):
            raise TimeoutError
        if since is None or text(answer, "cursor"):
            return Answer(context, text(answer, "cursor"))
        # A server of release 0.1.0 knows no cursor. Its block is given whenever it changes.
        cursor = f"0-{digest(context)[:7]}-0-0" if context else since
        return Answer("" if cursor == since else context, cursor)

    def _probe(self) -> None:
        while not self._outbox.closed:
            try:
                if self._fetch(self.stalled or "", None):
                    break
            except (ApiError, TimeoutError):
                pass
            time.sleep(PROBE_INTERVAL_SECONDS)
        self.stalled = None
