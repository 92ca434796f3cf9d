import json
from collections.abc import Sequence
from dataclasses import dataclass

from ._fields import ExampleOptions
from ._read import amount, count, get, items, text

# The server's limit for a query, in UTF-16 code units.
MAX_PROMPT_LENGTH = 100_000
WARNINGS = {
    "failure": "  outcome: this run failed",
    "partial_success": "  outcome: this run only partly succeeded",
}


@dataclass(frozen=True)
class TurnRecord:
    """One prompt, reply, tool call or tool result."""

    id: int
    session_id: str
    parent_session_id: str | None
    turn_idx: int
    role: str
    kind: str
    tool_name: str | None
    content: str
    created_at: str


@dataclass(frozen=True)
class Example:
    """A past prompt, and the turns that followed it."""

    score: float
    prompt_record: TurnRecord
    continuation: Sequence[TurnRecord]
    outcome: str

    def format(self, content_cap: int = 400) -> str:
        """Plain text for a system prompt. One line a turn, so that stored text cannot pass for a turn."""

        def line(content: str) -> str:
            flat = " ".join(content.split())
            return f"{flat[:content_cap]}..." if len(flat) > content_cap else flat

        lines = [f"Past prompt: {line(self.prompt_record.content)}"]
        for turn in self.continuation:
            tag = " ".join([turn.kind, *(turn.tool_name or "").split()])
            lines.append(f"  {tag}: {line(turn.content)}")
        if self.outcome in WARNINGS:
            lines.append(WARNINGS[self.outcome])
        return "\n".join(lines)


def examples_request(prompt: str, session_id: str, turn_idx: int, options: ExampleOptions) -> bytes:
    query = prompt.encode("utf-16-le", "replace")[: 2 * MAX_PROMPT_LENGTH].decode("utf-16-le", "ignore")
    given = {"limit" if name == "top_k" else name: value for name, value in options.items()}
    return json.dumps({"query": query, "session_id": session_id, "turn_idx": turn_idx, **given}).encode()


def read_examples(answer: object) -> list[Example]:
    return [
        Example(
            score=amount(result, "score") or 0,
            prompt_record=_read_turn(get(result, "prompt_record")),
            continuation=[_read_turn(turn) for turn in items(result, "continuation")],
            outcome=text(result, "outcome") or "unknown",
        )
        for result in items(answer, "results")
    ]


def _read_turn(turn: object) -> TurnRecord:
    return TurnRecord(
        id=count(turn, "id") or 0,
        session_id=text(turn, "session_id"),
        parent_session_id=text(turn, "parent_session_id") or None,
        turn_idx=count(turn, "turn_idx") or 0,
        role=text(turn, "role"),
        kind=text(turn, "kind"),
        tool_name=text(turn, "tool_name") or None,
        content=text(turn, "content"),
        created_at=text(turn, "created_at"),
    )
