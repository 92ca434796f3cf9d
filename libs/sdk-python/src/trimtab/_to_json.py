"""Copies any value as plain JSON. What JSON cannot hold becomes a short description."""

import dataclasses
import hashlib
import json
import math
import re
from collections import deque
from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import date, time
from enum import Enum

Json = None | bool | int | float | str | list["Json"] | dict[str, "Json"]

MAX_DEPTH = 48
# Objects that share their children can unfold into far more values than they hold.
MAX_VALUES = 100_000
MAX_SAFE_INTEGER = 2**53 - 1
# It would make equal results look different.
ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def to_json(value: object) -> Json:
    """Never raises."""
    return _Copier().copy(value)


def json_text(value: Json) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def to_text(value: object) -> str:
    copy = to_json(value)
    return copy if isinstance(copy, str) else json_text(copy)


def digest(*parts: str) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]


class _Copier:
    def __init__(self) -> None:
        self._parents: list[int] = []
        self._values_left = MAX_VALUES

    def copy(self, value: object) -> Json:
        self._values_left -= 1
        if value is None or value is True or value is False:
            return value
        if type(value) is str:
            return value
        if id(value) in self._parents:
            return "[circular]"
        if len(self._parents) >= MAX_DEPTH:
            return "[too deep]"
        self._parents.append(id(value))
        try:
            return self._copy_object(value)
        except Exception:
            return "[unreadable]"
        finally:
            self._parents.pop()

    def _copy_object(self, value: object) -> Json:
        match value:
            case Enum():
                return self.copy(value.value)
            case str():
                return str.__str__(value)
            case int():
                return int(value) if abs(value) <= MAX_SAFE_INTEGER else str(value)
            case float() if not math.isfinite(value):
                return json.dumps(value)
            case float():
                return float(value)
            case Mapping():
                return self._copy_fields(value.items())
            case bytes() | bytearray() | memoryview():
                # With a digest, so that observers can tell whether two binary results are the same.
                data = bytes(value)
                return f"[{len(data)} bytes, sha256 {hashlib.sha256(data).hexdigest()[:16]}]"
            case Sequence() | deque():
                return self._copy_list(value)
            case Set():
                # A set's order differs from one process to the next.
                return sorted(self._copy_list(value), key=json_text)
            case BaseException():
                # Without its traceback, which would make equal failures look different.
                return f"{type(value).__name__}: {value}".removesuffix(": ")
            case date() | time():
                return value.isoformat()
        return self._copy_instance(value)

    def _copy_instance(self, value: object) -> Json:
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            shown = (field.name for field in dataclasses.fields(value) if field.repr)
            return self._copy_fields((name, getattr(value, name)) for name in shown)
        # Pydantic's models, and NumPy's arrays and numbers.
        for method in ("model_dump", "tolist"):
            if hasattr(type(value), method):
                return self.copy(getattr(value, method)())
        if type(value).__repr__ is object.__repr__ and type(value).__str__ is object.__str__:
            fields = getattr(value, "__dict__", {}).items()
            if public := [(name, field) for name, field in fields if not name.startswith("_")]:
                return self._copy_fields(public)
        return ADDRESS.sub("", str(value))

    def _copy_fields(self, fields: Iterable[tuple[object, object]]) -> Json:
        copy: dict[str, Json] = {}
        for key, value in fields:
            if self._values_left <= 0:
                return {**copy, "...": "[too large]"}
            copy[key if type(key) is str else to_text(key)] = self.copy(value)
        return copy

    def _copy_list(self, values: Iterable[object]) -> list[Json]:
        copy: list[Json] = []
        for value in values:
            if self._values_left <= 0:
                return [*copy, "[too large]"]
            copy.append(self.copy(value))
        return copy
