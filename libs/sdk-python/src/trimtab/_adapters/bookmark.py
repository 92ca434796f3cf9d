import json
from dataclasses import asdict, dataclass

from .._read import count, parse_json, text

# Where a framework's reply keeps its bookmark, among the metadata that is never sent to a model.
METADATA_KEY = "trimtab"


@dataclass(frozen=True)
class Bookmark:
    """Where a session stood at one reply. Kept with the history, it lets any later run go on from there.

    Users' checkpoints hold these, so a field may be added but never changed.
    """

    session_id: str
    # The agent and the thread. Another that is given the same history has a session of its own.
    conversation: str
    reply_id: str
    # What was added to the last message before this reply.
    advice: str
    cursor: str
    iteration: int
    turn_idx: int
    iterations: int
    tool_error_count: int

    def dump(self) -> str:
        return json.dumps(asdict(self), separators=(",", ":"))


def read_bookmark(source: object) -> Bookmark | None:
    fields = parse_json(source) if isinstance(source, str) else None
    if not text(fields, "session_id"):
        return None
    return Bookmark(
        session_id=text(fields, "session_id"),
        conversation=text(fields, "conversation"),
        reply_id=text(fields, "reply_id"),
        advice=text(fields, "advice"),
        cursor=text(fields, "cursor"),
        iteration=count(fields, "iteration") or 0,
        turn_idx=count(fields, "turn_idx") or 0,
        iterations=count(fields, "iterations") or 0,
        tool_error_count=count(fields, "tool_error_count") or 0,
    )
