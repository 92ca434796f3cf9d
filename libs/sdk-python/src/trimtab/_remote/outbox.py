import json
import re
import threading
import time
import uuid
from collections import OrderedDict, deque
from dataclasses import dataclass, replace
from itertools import islice

from .._lock import LOCK
from .._lru import remember
from .._problems import Problem
from .._settings import Settings
from .._to_event import Event
from .api import Api, ApiError, Refusal

BATCH_EVENTS = 1000
BATCH_BYTES = 1024 * 1024
MAX_RETRY_AFTER_SECONDS = 60
MAX_SESSIONS = 10_000
# Without one of these an event would belong elsewhere, so it is dropped instead.
IDENTITY = ("type", "session_id", "project")


@dataclass(frozen=True, slots=True)
class Entry:
    number: int
    line: bytes
    session_id: str
    event_id: str

    @property
    def event(self) -> Event:
        event: Event = json.loads(self.line)
        return event


def _line_of(event: Event) -> bytes:
    # Half a surrogate pair becomes the JSON escape for it.
    return json.dumps(event, ensure_ascii=False, separators=(",", ":")).encode("utf-8", "backslashreplace")


class Outbox:
    """A bounded buffer that sends one batch at a time, in order, until each is acknowledged."""

    def __init__(self, api: Api, settings: Settings) -> None:
        self._api = api
        self._settings = settings
        self._last_delivered: OrderedDict[str, str] = OrderedDict()
        self.added = 0
        self.closed = False
        self.reset()

    def reset(self) -> None:
        """Also for a forked child, whose parent sends what was waiting."""
        self._entries: deque[Entry] = deque()
        self._bytes = 0
        self._sending = threading.Lock()
        self._batch_events = BATCH_EVENTS
        self._cause = ""
        self.failures = 0
        self.not_before = 0.0

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, event: Event) -> None:
        """Once the buffer is full it is the new events that go, since a run's start holds its task."""
        line, limit = _line_of(event), self._settings.max_buffer_bytes
        session_id = str(event.get("session_id"))
        with LOCK:
            if not self.closed and self._bytes + len(line) <= limit:
                self.added += 1
                self._entries.append(Entry(self.added, line, session_id, str(event["event_id"])))
                self._bytes += len(line)
                return
        why = "the client is closed" if self.closed else f"the buffer holds at most {limit} bytes"
        message = f"Dropped an event of type {event.get('type')} in session {session_id}: {why}"
        self._settings.on_problem(Problem("closed" if self.closed else "buffer_full", message, [event]))

    def last_delivered(self, session_id: str) -> str | None:
        """The id of the session's last event that was acknowledged."""
        return self._last_delivered.get(session_id)

    def drain(self, through: int, deadline: float) -> bool:
        """Sends the events up to that number, on the caller's thread. False at the first failure."""
        failures = self.failures
        while self._holds(through):
            now = time.monotonic()
            if now < self.not_before or not self._sending.acquire(timeout=max(0, deadline - now)):
                return False
            try:
                # Whoever sent meanwhile has sent these too, or has failed on behalf of all who waited.
                wanted = self._holds(through) and self.failures <= failures
                problem = self._send_batch() if wanted else None
            finally:
                self._sending.release()
            if problem:
                self._settings.on_problem(problem)
            if self.failures > failures or time.monotonic() > deadline:
                return not self._holds(through)
            failures = self.failures
        return True

    def abandon(self) -> None:
        with LOCK:
            lost, self._entries, self._bytes = self._entries, deque(), 0
        if lost:
            number = "1 event was" if len(lost) == 1 else f"{len(lost)} events were"
            message = f"{number} not delivered: {self._cause or 'the time ran out'}"
            self._settings.on_problem(Problem("undelivered", message, [entry.event for entry in lost]))

    def _holds(self, through: int) -> bool:
        with LOCK:
            return bool(self._entries) and self._entries[0].number <= through

    def _next_batch(self) -> list[Entry]:
        with LOCK:
            batch = list(islice(self._entries, self._batch_events))
        size = 0
        for index, entry in enumerate(batch):
            size += len(entry.line)
            if size > BATCH_BYTES:
                return batch[: max(index, 1)]
        return batch

    def _send_batch(self) -> Problem | None:
        batch = self._next_batch()
        try:
            self._api.request("/v1/events", 202, b"[" + b",".join(entry.line for entry in batch) + b"]")
        except Refusal as refusal:
            return self._refused(batch, refusal)
        except ApiError as error:
            return self._failed(error, 0)
        with LOCK:
            self.failures, self._cause = 0, ""
            self._batch_events = min(2 * self._batch_events, BATCH_EVENTS)
            for entry in batch:
                remember(self._last_delivered, entry.session_id, entry.event_id, MAX_SESSIONS)
                self._replace(0, entry, None)
        return None

    def _refused(self, batch: list[Entry], refusal: Refusal) -> Problem | None:
        if refusal.status == 413 and len(batch) > 1:
            self._batch_events = len(batch) // 2
            return None
        line = 1 if refusal.status == 413 else refusal.line or 0
        if refusal.status >= 500 or not 1 <= line <= len(batch):
            # A refusal of the key, for one, is no fault of these events, so they are kept.
            return self._failed(refusal, refusal.retry_after_seconds)
        # The rest is not sent whole again for each invalid event in it.
        self._batch_events = line
        entry = batch[line - 1]
        event, field = entry.event, re.split(r"[.\[]", refusal.field)[0]
        name = f"An event of type {event.get('type')}"
        if field not in event or field in IDENTITY:
            self._replace(line - 1, entry, None)
            return Problem("invalid_event", f"{name} was not recorded: {refusal}", [event])
        del event[field]
        event_id = event.setdefault("event_id", str(uuid.uuid4()))
        self._replace(line - 1, entry, replace(entry, line=_line_of(event), event_id=str(event_id)))
        return Problem("invalid_event", f"{name} is sent again without {field}: {refusal}")

    def _replace(self, index: int, old: Entry, new: Entry | None) -> None:
        with LOCK:
            # The batch may have been abandoned while it was on its way.
            if index >= len(self._entries) or self._entries[index] is not old:
                return
            del self._entries[index]
            self._bytes -= len(old.line)
            if new:
                self._entries.insert(index, new)
                self._bytes += len(new.line)

    def _failed(self, error: ApiError, retry_after_seconds: float) -> Problem | None:
        self.not_before = time.monotonic() + min(retry_after_seconds, MAX_RETRY_AFTER_SECONDS)
        self._cause = str(error)
        self.failures += 1
        message = f"Events are being kept and retried, and the agent goes on without feedback: {error}"
        return Problem("unavailable", message) if self.failures == 1 else None
