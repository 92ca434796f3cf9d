import asyncio
import contextlib
import dataclasses
import enum
import inspect
import json
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone
from decimal import Decimal
from pathlib import PurePosixPath

import pytest

from checks import loop, pick
from servers import ROOT
from trimtab import Trimtab, _fields, _slow_calls, current_session, tool, with_advice, with_context
from trimtab._to_json import to_json


def test_advice_is_given_once_and_the_block_every_time(trimtab):
    session = trimtab.session()
    assert session.advice() == ""
    loop(session)
    assert "Stall" in session.advice()
    assert session.advice() == asyncio.run(session.advice_async()) == ""
    assert "Stall" in session.context()
    assert asyncio.run(session.context_async()) == session.context()
    assert trimtab.resume(session.id, advice=session.advice_state).advice() == ""
    assert "Stall" in trimtab.resume(session.id).advice()


def test_of_callers_that_ask_at_once_only_one_is_given_the_advice(trimtab):
    session = trimtab.session()
    loop(session)
    with ThreadPoolExecutor(8) as pool:
        assert sum("Stall" in advice for advice in pool.map(lambda _: session.advice(), range(8))) == 1


def test_a_cursor_that_is_not_the_servers_begins_again(trimtab, problems):
    session = trimtab.resume("s", advice={"cursor": "damaged", "placed": {}})
    loop(session)
    assert session.advice() == ""
    assert problems.pop().code == "no_feedback"
    assert "Stall" in session.advice()


@pytest.mark.parametrize("session_id", [".", "..", "a/b?c#d é 🙂"])
def test_any_id_gets_its_own_feedback(session_id, trimtab):
    session = trimtab.session(session_id=session_id)
    loop(session)
    assert "Stall" in session.advice()


def test_a_block_ends_its_session_as_it_ended(trimtab, stored):
    for error in (None, SystemExit(0), ValueError("no"), KeyboardInterrupt(), asyncio.CancelledError()):
        with contextlib.suppress(BaseException), trimtab.session(task=type(error).__name__) as session:
            assert current_session() is session
            if error:
                raise error
        assert current_session() is None

    assert {one["task"]: one["status"] for one in stored.sessions()} == {
        "NoneType": "completed",
        "SystemExit": "completed",
        "ValueError": "failed",
        "KeyboardInterrupt": "cancelled",
        "CancelledError": "cancelled",
    }


def test_a_tool_of_each_kind_behaves_as_before_and_is_recorded(trimtab, stored):
    @tool
    def add(a: int, b: int = 2, **more):
        """Adds."""
        return a + b

    @tool(name="fetch", failed=lambda code: code >= 400)
    async def get(url):
        return 404

    @tool
    def echo():
        try:
            yield (yield "first")
        except KeyError:
            yield "caught"
        return "last"

    @tool
    async def count():
        for number in range(5):
            yield number

    class Box:
        @tool
        def empty(self, items):
            items.clear()
            raise OSError("stuck")

    async def main():
        assert await get("a") == await tool(lambda: get.__wrapped__("b"), name="later")() == 404
        numbers = count()
        assert await anext(numbers) == 0
        await numbers.aclose()

    assert add(1) == 3
    with trimtab.session():
        assert add(1, c=0) == 3
        asyncio.run(main())
        echoes = echo()
        assert [next(echoes), echoes.send("sent"), echoes.throw(KeyError())] == ["first", "sent", "caught"]
        with pytest.raises(StopIteration, match="last"):
            next(echoes)
        with pytest.raises(OSError, match="stuck"):
            Box().empty([1])

    assert (add.__doc__, list(inspect.signature(add).parameters)) == ("Adds.", ["a", "b", "more"])
    assert inspect.iscoroutinefunction(get) and inspect.isasyncgenfunction(count)
    assert [
        pick(call, "name", "params", "output", "success") for call in stored.events(type="tool_invoked")
    ] == [
        ("add", {"a": 1, "c": 0}, "3", True),
        ("fetch", {"url": "a"}, "404", False),
        ("later", {}, "404", True),
        ("count", {}, "[0]", True),
        ("echo", {}, '["first","sent","caught"]', True),
        ("empty", {"items": [1]}, "OSError: stuck", False),
    ]


def test_a_pool_of_threads_loses_no_call_of_a_sessions_own_tool(trimtab, stored):
    session = trimtab.session()
    double = session.tool(lambda n: 2 * n, name="double")
    with ThreadPoolExecutor(16) as pool:
        assert sum(pool.map(double, range(1500))) == 1500 * 1499
    assert stored.only_session()["tool_call_count"] == 1500


class Colour(enum.Enum):
    RED = "red"


@dataclasses.dataclass
class Login:
    user: str
    password: str = dataclasses.field(repr=False)


class Plain:
    def __init__(self):
        self.shown, self._hidden = 1, 2


class Hostile:
    def __repr__(self):
        raise RuntimeError


circular = []
circular.append(circular)


@pytest.mark.parametrize(
    ("value", "copy"),
    [
        ({1: (2.5, None), (1, 2): {3, 1, 2}}, {"1": [2.5, None], "[1,2]": [1, 2, 3]}),
        ([float("nan"), float("-inf"), 2**53], ["NaN", "-Infinity", "9007199254740992"]),
        (b"abc", "[3 bytes, sha256 ba7816bf8f01cfea]"),
        ([Colour.RED, Decimal("1.50"), PurePosixPath("a/b")], ["red", "1.50", "a/b"]),
        (datetime(2026, 1, 5, tzinfo=timezone.utc), "2026-01-05T00:00:00+00:00"),
        ([Login("ann", "secret"), Plain(), object()], [{"user": "ann"}, {"shown": 1}, "<object object>"]),
        ([KeyError(), Hostile(), circular], ["KeyError", "[unreadable]", ["[circular]"]]),
    ],
)
def test_any_value_becomes_json(value, copy):
    assert to_json(value) == copy


def test_a_value_is_bounded_and_an_iterator_is_left_unread():
    deep, wide, numbers = [], [0], iter([1, 2])
    for _ in range(100):
        deep, wide = [deep], [wide, wide]
    assert str(to_json(deep)) == "[" * 48 + "'[too deep]'" + "]" * 48
    assert len(str(to_json(wide))) < 2_000_000
    assert to_json(range(10**12))[-1] == "[too large]"
    assert (to_json(numbers), list(numbers)) == ("<list_iterator object>", [1, 2])


def test_a_time_without_a_zone_is_local(trimtab, stored, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EAST-3")
        time.tzset()
        trimtab.session(budget={"deadline": datetime(2030, 1, 1, 12)})
    time.tzset()
    assert stored.events()[0]["budget"]["deadline"] == "2030-01-01T09:00:00.000Z"


def test_a_past_run_comes_back_as_an_example(trimtab):
    with trimtab.session() as past:
        past.message("user", "Rotate the staging database password")
        past.tool_invoked("bash", params={"command": "rotate"}, output="done\n  twice")
    trimtab.flush()
    session = trimtab.session()
    deadline = time.monotonic() + 120
    while not (examples := session.examples("Rotate the staging password", top_k=1)):
        assert time.monotonic() < deadline
        time.sleep(0.1)

    assert examples[0].prompt_record.session_id == past.id
    assert examples[0].format(content_cap=18).splitlines()[::2] == [
        "Past prompt: Rotate the staging...",
        "  tool_result bash: done twice",
    ]
    assert asyncio.run(session.examples_async("Something else entirely")) == []


def test_the_typed_fields_are_those_of_the_schema():
    def body(field):
        return field["type"][1]["fields"]

    def names(fields):
        return {field["name"] for field in fields}

    schema = {
        field["name"]: field for field in json.loads((ROOT / "schemas/avro/event.avsc").read_text())["fields"]
    }
    budget = next(field for field in body(schema["session_started"]) if field["name"] == "budget")
    assert _fields.Budget.__optional_keys__ == names(body(budget))
    assert _fields.Envelope.__optional_keys__ <= schema.keys()
    # The session's methods supply these themselves.
    supplied = {"session_id", "name", "reply"}
    for type in (
        "session_started",
        "session_ended",
        "llm_called",
        "tool_invoked",
        "turn_ended",
        "feedback_replied",
    ):
        typed = getattr(_fields, type.title().replace("_", "")).__optional_keys__
        assert typed - _fields.Envelope.__optional_keys__ - supplied == names(body(schema[type])) - supplied


RESULT = {"type": "tool_result", "tool_use_id": "1", "content": "x"}
PREFILL = {"role": "assistant", "content": "{"}
ADVICE = {"role": "user", "content": "advice"}


@pytest.mark.parametrize(
    ("history", "advised"),
    [
        ([], [ADVICE]),
        ([{"role": "tool", "content": "x"}], [{"role": "tool", "content": "x\n\nadvice"}]),
        ([{"role": "user", "content": "x"}, PREFILL], [{"role": "user", "content": "x\n\nadvice"}, PREFILL]),
        (
            [{"role": "user", "content": [RESULT]}],
            [{"role": "user", "content": [RESULT, {"type": "text", "text": "advice"}]}],
        ),
        (
            [{"type": "function_call_output", "output": []}],
            [{"type": "function_call_output", "output": "advice"}],
        ),
        ([{"type": "computer_call_output"}], [{"type": "computer_call_output"}, ADVICE]),
    ],
)
def test_with_advice_adds_to_a_copy(history, advised):
    before = str(history)
    assert with_advice(history, "advice") == advised
    assert with_advice(history, "") == history
    assert str(history) == before


def test_with_context_adds_a_message_except_after_anthropics_results():
    result = {"role": "tool", "content": "x"}
    assert with_context([result, PREFILL], "advice") == [result, ADVICE, PREFILL]
    assert len(with_context([{"role": "user", "content": [RESULT]}], "advice")) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"url": "localhost:4318"}, "URL must look like"),
        ({"url": "http://127.0.0.1:port"}, "URL must look like"),
        ({"api_key": "line\nbreak"}, "printable ASCII"),
        ({"project": "p" * 257}, "the limit is 256"),
        ({"context_timeout_ms": 0}, "context_timeout_ms must be a number"),
        ({"max_buffer_bytes": "many"}, "max_buffer_bytes must be a number"),
    ],
)
def test_an_invalid_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        Trimtab(**options)


def test_variables_set_the_options_and_can_turn_it_off(monkeypatch, stored, proxy):
    monkeypatch.setenv("TRIMTAB_URL", proxy.url)
    monkeypatch.setenv("TRIMTAB_PROJECT", stored.name)
    with Trimtab() as trimtab:
        trimtab.session(task="on")
    monkeypatch.setenv("TRIMTAB_ENABLED", " Off")
    with Trimtab() as trimtab, trimtab.session(task="off") as session:
        assert (session.tool(len)("abc"), session.advice(), session.examples("a")) == (3, "", [])

    assert stored.only_session()["task"] == "on"
    assert len(proxy.requests) == 1


def test_a_run_is_graded_and_an_alarm_rated_from_another_client(trimtab, connect, stored):
    with trimtab.session() as session:
        loop(session)
    (alarm,) = stored.list(f"/v1/sessions/{session.id}/assessments")
    later = connect().resume(session.id)
    later.grade("failure", score=0.1, reason="The tests were deleted")
    later.rate(alarm["assessment_id"], "wrong")

    verdict = {"outcome": "failure", "score": 0.1, "reason": "The tests were deleted"}
    assert pick(stored.only_session(), "status", "verdict") == ("completed", verdict)
    assert stored.list(f"/v1/sessions/{session.id}/assessments")[0]["rating"] == "wrong"


def test_only_a_call_that_takes_a_while_has_its_start_recorded(trimtab, stored, monkeypatch):
    session = trimtab.session()

    def install(package):
        while not stored.events(session.id, "tool_requested"):
            time.sleep(0.05)

    monkeypatch.setattr(_slow_calls, "SLOW_SECONDS", 3600)
    session.tool(len)("quick")
    monkeypatch.setattr(_slow_calls, "SLOW_SECONDS", 0)
    session.tool(install)("left-pad")

    calls = [(event["type"], event["name"]) for event in stored.events(session.id)[1:]]
    assert calls == [("tool_invoked", "len"), ("tool_requested", "install"), ("tool_invoked", "install")]
