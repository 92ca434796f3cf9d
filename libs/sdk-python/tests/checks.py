import time
from itertools import pairwise

import pytest


def assert_each_begins_with_the_last(requests):
    assert len(requests) > 1
    for earlier, later in pairwise(requests):
        assert later.history[: len(earlier.history)] == earlier.history
        for name in ("system", "instructions", "tools"):
            assert later.body.get(name) == earlier.body.get(name)


def assert_totals(session, totals):
    assert {name: session[name] for name in totals} == pytest.approx(totals, rel=1e-9)


def assert_waits_for_a_person(stored):
    session = stored.only_session()
    assert (session["status"], stored.events(session)[-1]["type"]) == ("running", "input_requested")


def stall_counts(requests):
    return [request.text.count("Stall") for request in requests]


def warning_counts(requests):
    return [request.text.count("Verification [warning]") for request in requests]


def pick(fields, *names):
    return tuple(fields.get(name) for name in names)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def loop(session):
    for _ in range(3):
        session.tool_invoked("search", params={"query": "a"}, output="No match")
