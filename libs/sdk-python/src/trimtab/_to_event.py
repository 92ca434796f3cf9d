"""Makes an event's JSON form. The server checks it, so there is no schema here to fall behind."""

import time
import uuid
from collections.abc import Mapping
from datetime import datetime

from ._to_json import Json, json_text, to_json

MAX_TEXT_LENGTH = 262_144
# The fields that take any JSON, which the server keeps as text once it is too long.
LOOSE_FIELDS = frozenset({"params", "output", "content", "result", "answer", "error"})

Event = dict[str, Json]


def to_event(fields: Mapping[str, object]) -> Event:
    event: Event = {}
    for name, value in fields.items():
        if value is not None:
            event[str(name)] = _fit(to_json(_with_zone(name, value)), name)
    event.setdefault("event_id", str(uuid.uuid4()))
    if not event.get("untimed"):
        event.setdefault("timestamp", time.time_ns() // 1000)
    return event


def _with_zone(name: str, value: object) -> object:
    """In Python a time without a zone is local, whereas the server would read it as UTC."""
    if name == "budget" and isinstance(value, Mapping):
        return {key: _with_zone(key, limit) for key, limit in value.items()}
    if name in ("timestamp", "deadline") and isinstance(value, datetime) and value.tzinfo is None:
        return value.astimezone()
    return value


def _fit(value: Json, name: str) -> Json:
    """Cuts what the server would cut, so that a huge output does not fill the buffer."""
    if isinstance(value, str):
        return _cut(value)
    if name not in LOOSE_FIELDS:
        return value
    whole = json_text(value)
    cut = _cut(whole)
    return value if cut is whole else cut


def _cut(text: str) -> str:
    """Keeps the head and the tail, with a marker between. Like the server, it counts UTF-16 code units."""
    if len(text) * 2 <= MAX_TEXT_LENGTH:
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    length = len(units) // 2
    if length <= MAX_TEXT_LENGTH:
        return text
    half = (MAX_TEXT_LENGTH - len(_marker(length))) // 2
    head, tail = (part.decode("utf-16-le", "replace") for part in (units[: 2 * half], units[-2 * half :]))
    return head + _marker(length - 2 * half) + tail


def _marker(length: int) -> str:
    return f"\n[... {length} characters cut ...]\n"
