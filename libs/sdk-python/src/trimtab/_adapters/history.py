"""A request's messages, in the one form that each adapter reads its own into."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from .._fields import LlmCalled
from .._read import items, parse_json, text
from .._to_json import Json, digest, to_json, to_text
from .bookmark import Bookmark


@dataclass
class Prompt:
    role: Literal["system", "user"]
    text: str
    # The index of the message that advice would follow, or None where there can be none.
    at: int | None = None


@dataclass
class Result:
    call_id: str
    output: object
    at: int | None = None
    failed: bool = False
    name: str = ""


@dataclass
class Call:
    call_id: str
    name: str
    arguments: object

    @property
    def params(self) -> Json:
        parsed = parse_json(self.arguments) if isinstance(self.arguments, str) else None
        return to_json(self.arguments if parsed is None else parsed)


@dataclass
class Reply:
    text: str = ""
    calls: list[Call] = field(default_factory=list)
    reasoning: str = ""
    # Of the tools that the provider ran itself.
    results: list[Result] = field(default_factory=list)
    bookmark: Bookmark | None = None
    # Model calls that the provider made for this reply, and bills apart.
    sub_calls: list[LlmCalled] = field(default_factory=list)


Entry = Prompt | Result | Reply


class History:
    def __init__(self, entries: Iterable[Entry], *, stored: bool = False) -> None:
        """`stored` means that the provider keeps the earlier messages, and these are only the new ones."""
        self.entries = _with_whole_replies(entries)
        self.stored = stored
        self.replies = [entry for entry in self.entries if isinstance(entry, Reply)]
        ends = (index + 1 for index, entry in enumerate(self.entries) if isinstance(entry, Reply))
        # What follows the model's last reply is what it has not seen before.
        self.unanswered = self.entries[max(ends, default=0) :]

    @property
    def task(self) -> str | None:
        prompts = (entry for entry in reversed(self.entries) if isinstance(entry, Prompt))
        return next((prompt.text for prompt in prompts if prompt.role == "user"), None)

    @property
    def begins_turn(self) -> bool:
        return any(isinstance(entry, Prompt) and entry.role == "user" for entry in self.unanswered)

    def keys(self) -> list[str | None]:
        """For each user prompt and result, a key that stays the same when others are added or dropped."""
        counts: Counter[str] = Counter()
        keys: list[str | None] = []
        for entry in self.entries:
            if isinstance(entry, Reply) or (isinstance(entry, Prompt) and entry.role == "system"):
                keys.append(None)
                continue
            name = entry.call_id if isinstance(entry, Result) else digest(entry.text)
            # Some servers give every call the same id, and users repeat themselves.
            counts[name] += 1
            keys.append(f"{'stored ' if self.stored else ''}{counts[name]} {name}")
        return keys


def _with_whole_replies(entries: Iterable[Entry]) -> list[Entry]:
    """In the Responses format, one reply is several items."""
    joined: list[Entry] = []
    for entry in entries:
        last = joined[-1] if joined else None
        if isinstance(entry, Reply) and isinstance(last, Reply):
            last.calls += entry.calls
            last.text = entry.text or last.text
            last.bookmark = last.bookmark or entry.bookmark
        else:
            joined.append(entry)
    return joined


def prompt_text(content: object) -> str:
    """The text of a string or a list of parts. Any other part is only named, as in `[image]`."""
    if isinstance(content, str):
        return content
    return "\n".join(_text_of(part) or f"[{_kind_of(part)}]" for part in items(content))


def reply_text(parts: Sequence[object]) -> str:
    return "".join(_text_of(part) or text(part, "refusal") for part in parts)


def output_text(output: object) -> object:
    """A result that is a list of parts becomes text. A digest tells one screenshot from another."""
    parts = items(output)
    if not parts or not all(text(part, "type") in PART_TYPES for part in parts):
        return output
    return "\n".join(_text_of(part) or f"[{_kind_of(part)} {digest(to_text(part))[:16]}]" for part in parts)


TEXT_TYPES = frozenset({"text", "input_text", "output_text"})
PART_TYPES = TEXT_TYPES | {"image", "image_url", "input_image", "document", "file", "input_file", "audio"}


def _text_of(part: object) -> str:
    if isinstance(part, str):
        return part
    return text(part, "text") if text(part, "type") in TEXT_TYPES else ""


def _kind_of(part: object) -> str:
    return text(part, "type") or text(part, "kind") or type(part).__name__


def is_claude(*names: object) -> bool:
    """Claude distrusts advice inside a tool's result, so it is given after the results."""
    return any(word in str(name).lower() for name in names for word in ("claude", "anthropic"))
