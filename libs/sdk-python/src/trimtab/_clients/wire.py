from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from .._adapters.history import Entry, Reply
from .._fields import LlmCalled
from .._messages import extended
from .._read import text

Body = Mapping[str, object]


class Assembler(Protocol):
    """Builds, from a stream's events, the JSON that the same call would have given whole."""

    @property
    def response(self) -> object: ...

    def add(self, event: object) -> bool:
        """True when the reply is complete."""


@dataclass(frozen=True)
class Wire:
    """One API's format."""

    # The field of the request that holds the history.
    field: str
    is_stored: Callable[[Body], bool]
    read_request: Callable[[Body, Sequence[object]], Iterator[Entry]]
    # What stands in a message's place, once it has the advice.
    add_advice: Callable[[object, str], list[object]]
    read_response: Callable[[object], tuple[Reply, LlmCalled]]
    assembler: Callable[[], Assembler]


def with_placed_advice(
    messages: Iterable[object], advice: Mapping[int, str], add: Callable[[object, str], list[object]]
) -> list[object]:
    placed: list[object] = []
    for at, message in enumerate(messages):
        placed += add(message, advice[at]) if at in advice else [message]
    return placed


def advice_after(message: object, advice: str) -> list[object]:
    return [message, {"role": "user", "content": advice}]


def advice_within(message: object, advice: str) -> list[object]:
    """The end of a tool's result is the one place that every server accepts."""
    longer = extended(message, advice)
    return [longer] if longer else advice_after(message, advice)


def is_called_by_code(call: object) -> bool:
    """The result goes to the model's own program, which must get nothing else with it."""
    return text(call, "caller", "type") not in ("", "direct")
