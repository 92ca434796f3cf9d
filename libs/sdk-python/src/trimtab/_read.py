"""Reads data of an unknown shape. A field may be a dict's key or, as on a pydantic model, an attribute."""

import json
from collections.abc import Mapping, Sequence


def get(value: object, *path: str) -> object:
    for name in path:
        if value is None:
            return None
        value = value.get(name) if isinstance(value, Mapping) else getattr(value, name, None)
    return value


def text(value: object, *path: str) -> str:
    found = get(value, *path)
    return found if isinstance(found, str) else ""


def count(value: object, *path: str) -> int | None:
    found = get(value, *path)
    return found if isinstance(found, int) and not isinstance(found, bool) else None


def amount(value: object, *path: str) -> float | None:
    found = get(value, *path)
    return found if isinstance(found, int | float) and not isinstance(found, bool) else None


def items(value: object, *path: str) -> Sequence[object]:
    """Only a list or a tuple is read: an iterator would be used up."""
    found = get(value, *path)
    return found if isinstance(found, list | tuple) else ()


def parse_json(source: str | bytes) -> object:
    """None when it is not JSON."""
    try:
        return json.loads(source)
    except (ValueError, RecursionError):
        return None
