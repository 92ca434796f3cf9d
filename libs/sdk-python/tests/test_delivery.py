"""The promises that hold when the server, the network or the process does something else than it should."""

import asyncio
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import trimtab as package
from checks import loop, until
from servers import closed_port_url, start_trimtab


def codes(problems):
    return [problem.code for problem in problems]


def posts(proxy):
    return [json.loads(body) for path, body in proxy.requests if path == "/v1/events"]


def test_events_go_without_a_flush_and_leave_no_thread(connect, proxy):
    connect(url=proxy.url).session()
    until(
        lambda: proxy.requests and "trimtab-sender" not in [thread.name for thread in threading.enumerate()]
    )
    assert [event["type"] for event in posts(proxy)[0]] == ["session_started"]


def test_recording_returns_while_the_server_hangs(connect, proxy, stored):
    proxy.intercept = proxy.hang
    session = connect(url=proxy.url).session()
    until(lambda: proxy.requests)
    loop(session)
    session.end()
    proxy.released.set()
    assert stored.only_session()["event_count"] == 5


def test_a_retry_keeps_its_ids_so_a_lost_answer_counts_once(connect, proxy, stored, problems):
    def lose_two(request, forward):
        answer = forward()
        return (503, {"message": "lost"}) if len(proxy.requests) <= 2 else answer

    proxy.intercept = lose_two
    client = connect(url=proxy.url, flush_timeout_ms=60_000)
    loop(client.session())
    assert client.flush()

    assert len({batch[0]["event_id"] for batch in posts(proxy)[:3]}) == 1
    assert stored.only_session()["event_count"] == 4
    assert codes(problems) == ["unavailable"]


def test_retry_after_is_heeded(connect, proxy):
    proxy.intercept = lambda request, forward: (429, {"message": "slow down"}, ("retry-after", "60"))
    client = connect(url=proxy.url, flush_timeout_ms=500)
    session = client.session()
    assert (client.flush(), session.advice(), len(proxy.requests)) == (False, "", 1)


def test_a_full_buffer_drops_new_events_and_hands_them_over(connect, problems):
    client = connect(url=closed_port_url(), max_buffer_bytes=2000, flush_timeout_ms=1)
    session = client.session(task="first")
    for number in range(50):
        session.message("user", str(number))
    assert not client.close()
    session.message("user", "late")

    def dropped(code):
        events = [event for problem in problems if problem.code == code for event in problem.dropped]
        return [event.get("content", event.get("task")) for event in events]

    assert 1 < len(dropped("undelivered")) < 20
    assert dropped("undelivered") + dropped("buffer_full") == ["first", *map(str, range(50))]
    assert dropped("closed") == ["late"]


def test_invalid_events_cost_only_themselves_and_linear_work(connect, proxy, stored, problems):
    session = connect(url=proxy.url).session()
    for number in range(200):
        session.llm_called(prompt_tokens=-1 if number % 10 == 0 else 1, completion_tokens=2)
    session.record("no_such_type")
    session.tool_invoked("")
    session.end()

    stored_session = stored.only_session()
    assert (stored_session["prompt_tokens"], stored_session["completion_tokens"]) == (180, 400)
    assert (stored_session["status"], stored_session["event_count"]) == ("completed", 202)
    assert "without prompt_tokens" in problems[0].message
    assert sum(len(problem.dropped) for problem in problems) == 2
    assert sum(map(len, posts(proxy))) < 6 * 204


def test_a_proxys_limit_splits_batches_and_drops_only_what_cannot_pass(connect, proxy, stored, problems):
    proxy.intercept = lambda request, forward: (413, "too large") if len(request.body) > 2000 else forward()
    session = connect(url=proxy.url).session()
    for size in [10] * 20 + [5000] + [10] * 20:
        session.message("user", "x" * size)
    assert stored.only_session()["event_count"] == 41
    assert [len(problem.dropped[0]["content"]) for problem in problems] == [5000]


def test_a_server_that_hangs_costs_one_time_limit_and_is_used_again_when_it_answers(connect, proxy, problems):
    proxy.intercept = proxy.hang
    session = connect(url=proxy.url, context_timeout_ms=200).session()
    loop(session)
    assert [session.advice() for _ in range(20)] == [""] * 20
    assert codes(problems).count("no_feedback") == 1

    proxy.released.set()
    until(lambda: "Stall" in session.advice())


def test_waiting_for_advice_leaves_the_event_loop_free_and_a_cancelled_wait_loses_none(connect, proxy):
    async def main(session):
        waiting = asyncio.create_task(session.advice_async())
        await asyncio.to_thread(until, lambda: proxy.requests)
        assert not waiting.done()
        waiting.cancel()
        await asyncio.wait([waiting])
        proxy.released.set()
        return await session.advice_async()

    proxy.intercept = proxy.hang
    session = connect(url=proxy.url).session()
    loop(session)
    assert "Stall" in asyncio.run(main(session))


def test_a_server_without_cursors_gives_its_block_when_it_changes(connect, proxy):
    def as_first_release(request, forward):
        request.path = request.path.replace("&since=", "&ignored=")
        return forward()

    proxy.intercept = as_first_release
    session = connect(url=proxy.url).session()
    loop(session)
    assert ["Stall" in session.advice(), session.advice()] == [True, ""]


def test_something_that_is_not_trimtab_is_named_and_a_failing_callback_does_no_harm(connect, proxy, caplog):
    def failing(problem):
        raise RuntimeError(problem.message)

    proxy.intercept = lambda request, forward: (200, "<html>")
    assert connect(url=proxy.url, on_problem=failing, flush_timeout_ms=1).session().advice() == ""
    until(lambda: "Is it a Trimtab server?" in caplog.text)


def test_a_key_sets_the_project_and_a_wrong_one_loses_nothing(connect, problems, tmp_path):
    key = "k" * 32
    process, url = start_trimtab(tmp_path, {"keys": [{"key": key, "project": "shop", "roles": ["ingest"]}]})
    try:
        session = connect(url=url, project=None, api_key=key).session()
        loop(session)
        assert "Stall" in session.advice()
        wrong = connect(url=url, project=None, api_key="wrong", flush_timeout_ms=1)
        wrong.session()
        assert not wrong.close()
    finally:
        process.kill()
        process.wait()
    assert "401" in problems[-1].message
    assert len(problems[-1].dropped) == 1


def run_script(source, url, project=""):
    env = {
        **os.environ,
        "TRIMTAB_URL": url,
        "TRIMTAB_PROJECT": project,
        "TRIMTAB_CONTEXT_TIMEOUT_MS": "60000",
    }
    env["PYTHONPATH"] = str(Path(package.__file__).parents[1])
    script = f"from trimtab import Trimtab\ntrimtab = Trimtab()\n{source}"
    command = [sys.executable, "-W", "error::ResourceWarning", "-c", script]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)


ENDINGS = {
    "the end of the script": "trimtab.session(task='a')",
    "sys.exit": "trimtab.session(task='a'); raise SystemExit(0)",
    "a client that nothing refers to": "Trimtab().session(task='a')",
    "an atexit handler": "import atexit; atexit.register(trimtab.session, task='a')",
    "a thread that outlives the main one": """
import threading
def work():
    threading.main_thread().join()
    trimtab.session(task='a')
threading.Thread(target=work).start()
""",
    "a daemon thread that never stops recording": """
import threading, time
session = trimtab.session(task='a')
def work():
    while True:
        session.record('iteration_started'); time.sleep(0.002)
threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
""",
    "a child of multiprocessing": """
import multiprocessing
child = multiprocessing.get_context('fork').Process(target=lambda: trimtab.session(task='a'))
child.start(); child.join()
""",
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_exit_sends_what_waits(ending, stored):
    result = run_script(ENDINGS[ending], stored.url, stored.name)
    assert (result.returncode, result.stderr) == (0, "")
    assert stored.only_session()["task"] == "a"


def test_exit_in_an_outage_says_what_was_lost():
    result = run_script("trimtab.session().end()", closed_port_url())
    assert result.returncode == 0
    assert "2 events were not delivered" in result.stderr


def test_a_fork_amid_recording_sends_each_event_from_one_process(proxy, stored):
    script = """
import os, threading
session = trimtab.session()
session.advice()
stop = threading.Event()
def record():
    while not stop.wait(0.01):
        session.record('iteration_started')
thread = threading.Thread(target=record, daemon=True)
thread.start()
for number in range(5):
    session.record('reasoned', content=f'parent {number}')
    if (pid := os.fork()) == 0:
        for _ in range(3):
            session.tool_invoked('search', params={'query': f'word {number}'}, output='No match')
        os._exit(0 if 'Stall' in session.context() else 1)
    assert os.waitpid(pid, 0)[1] == 0
stop.set(); thread.join()
"""
    result = run_script(script, proxy.url, stored.name)
    assert result.returncode == 0, result.stderr
    sent = [event["event_id"] for batch in posts(proxy) for event in batch]
    assert len(sent) == len(set(sent)) == stored.only_session()["event_count"]
    assert (len(stored.events(type="reasoned")), stored.only_session()["tool_call_count"]) == (5, 15)
