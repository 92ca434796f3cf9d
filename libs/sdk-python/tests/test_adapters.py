"""What every adapter promises, on the real packages, against a real server."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from checks import assert_each_begins_with_the_last, assert_totals, pick, stall_counts
from drivers import (
    LABELS,
    SYSTEM,
    AgentsSdk,
    HandBuiltGraph,
    LangChainAgent,
    PlainClient,
    PydanticAi,
)
from scripted_model import Step, in_order, use
from servers import closed_port_url

TASK, ANSWER = "Find where retry_limit is set", "It is not set anywhere."
MODES = ["sync", "async", "stream", "async stream"]
# `stored` is Responses with `previous_response_id`.
APIS = ["chat", "responses", "stored", "messages"]


def ways(*groups):
    each = [(kind, api, mode) for kind, apis, modes in groups for api in apis for mode in modes]
    return pytest.mark.parametrize(
        "way", each, ids=[f"{kind.__name__}-{api}-{mode}" for kind, api, mode in each]
    )


every_way = ways(
    (PlainClient, APIS, MODES),
    (LangChainAgent, ["chat"], MODES),
    (LangChainAgent, APIS[1:], ["stream"]),
    (HandBuiltGraph, ["chat"], MODES),
    (HandBuiltGraph, ["messages"], ["sync"]),
    (AgentsSdk, APIS[:3], ["sync", "async", "async stream"]),
    (PydanticAi, ["chat"], ["sync", "async", "async stream"]),
    (PydanticAi, APIS[1:], ["async stream"]),
)
each_adapter = ways(
    (PlainClient, ["chat", "messages"], ["sync"]),
    (LangChainAgent, ["chat"], ["sync"]),
    (HandBuiltGraph, ["chat"], ["async"]),
    (AgentsSdk, ["responses"], ["async", "async stream"]),
    (PydanticAi, ["chat"], ["async"]),
)


@pytest.fixture
def agent(way, trimtab, model):
    kind, api, mode = way
    return kind(trimtab, model, api, mode)


@every_way
def test_a_loop_is_told_at_once_and_the_advice_stays_put_after_a_restart(agent, model, stored):
    assert agent.ask(TASK) == ANSWER
    agent.restart()
    assert agent.ask("Are you sure?") == ANSWER

    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]
    assert_each_begins_with_the_last(model.requests)
    session = stored.only_session()
    assert_totals(session, model.totals())
    assert pick(session, "agent_id", "task", "status", "tool_call_count") == (
        "searcher",
        TASK,
        "completed",
        3,
    )
    events = stored.events(session)

    def of(type, *names):
        return [pick(event, *names) for event in events if event["type"] == type]

    assert of("session_started", "labels") == [(LABELS,)]
    assert of("message", "role", "content") == [
        ("system", SYSTEM),
        ("user", TASK),
        ("assistant", ANSWER),
        *(
            [("system", SYSTEM)]
            if agent.api == "stored" and isinstance(agent, PlainClient | AgentsSdk)
            else []
        ),
        ("user", "Are you sure?"),
        ("assistant", ANSWER),
    ]
    assert of("llm_called", "iteration") == [(1,), (2,), (3,), (4,), (5,)]
    assert of("tool_invoked", "iteration", "name", "params", "output", "success") == [
        (iteration, "search", {"query": "retry_limit"}, "No file mentions retry_limit.", True)
        for iteration in (1, 2, 3)
    ]
    assert of("turn_ended", "turn_idx", "completed", "iterations") == [(0, True, 4), (1, True, 1)]


@ways(
    (PlainClient, ["chat", "messages"], ["sync"]),
    (LangChainAgent, ["chat", "messages"], ["sync"]),
    (HandBuiltGraph, ["messages"], ["sync"]),
    (AgentsSdk, ["chat"], ["async"]),
    (PydanticAi, ["chat", "messages"], ["async"]),
)
def test_advice_follows_the_results_for_claude_and_ends_the_last_one_for_others(agent, model):
    agent.ask(TASK)
    last = model.requests[-1].history[-1]
    if agent.api == "messages":
        result, advice = last["content"]
        assert (result["type"], advice["type"]) == ("tool_result", "text")
        assert "Stall" in advice["text"]
    else:
        assert last["role"] == "tool"
        assert last["content"].startswith("No file mentions retry_limit.\n\n")
        assert "Stall" in last["content"]


@each_adapter
def test_with_trimtab_stopped_the_run_finishes_unchanged(way, connect, problems, model):
    kind, api, mode = way
    model.script = in_order(*[use("search", query="retry_limit")] * 4, Step(ANSWER))
    agent = kind(connect(url=closed_port_url(), flush_timeout_ms=1), model, api, mode)
    assert agent.ask(TASK) == ANSWER
    assert stall_counts(model.requests) == [0] * 5
    assert {problem.code for problem in problems} == {"unavailable"}


@each_adapter
def test_turned_off_it_sends_and_adds_nothing(way, connect, proxy, problems, model):
    kind, api, mode = way
    model.script = in_order(*[use("search", query="retry_limit")] * 4, Step(ANSWER))
    assert kind(connect(url=proxy.url, enabled=False), model, api, mode).ask(TASK) == ANSWER
    assert (stall_counts(model.requests), proxy.requests, problems) == ([0] * 5, [], [])


@each_adapter
def test_a_run_that_its_limit_kills_ends_as_failed_with_every_call(agent, model, stored):
    model.script = lambda request: use("search", query="retry_limit")
    with pytest.raises(Exception, match=r"(?i)limit|turns"):
        agent.ask(TASK, limit=5)

    session = stored.only_session()
    assert pick(session, "status", "stop_reason", "tool_call_count") == ("failed", agent.limit_reason, 5)
    assert_totals(session, model.totals())
    assert len(stored.events(session, "error_raised")) == 1
    assert_each_begins_with_the_last(model.requests)


@each_adapter
def test_a_model_error_is_recorded_once_and_fails_the_run(agent, model, stored):
    model.script = in_order(use("search", query="a"), Step("The model is overloaded", status=500))
    with pytest.raises(Exception, match="overloaded"):
        agent.ask(TASK)

    session = stored.only_session()
    assert pick(session, "status", "stop_reason", "llm_call_count") == ("failed", "error", 1)
    (error,) = stored.events(session, "error_raised")
    assert "overloaded" in error["error"]


@each_adapter
def test_parallel_calls_share_a_turn_and_a_failure_is_marked(agent, model, stored):
    calls = [("search", {"query": query}) for query in ("same", "same", "same", "broken")]
    model.script = in_order(Step(calls=calls), Step(ANSWER))
    agent.ask(TASK)

    recorded = stored.events(type="tool_invoked")
    assert sorted((call["params"]["query"], call["success"], call["iteration"]) for call in recorded) == [
        ("broken", False, 1),
        *[("same", True, 1)] * 3,
    ]
    assert len({call["call_id"] for call in recorded}) == 4
    assert all("duration_ms" in call for call in recorded)
    assert stall_counts(model.requests) == [0, 0]


@each_adapter
def test_a_server_that_gives_every_call_one_id_changes_nothing(agent, model, stored):
    if isinstance(agent, AgentsSdk):
        # The SDK itself refuses an id that comes twice in a run, so here it comes once in each.
        model.script = lambda request: (
            Step(ANSWER) if len(model.requests) % 2 == 0 else use("search", query="a")
        )
    model.call_id = lambda: "call_0"
    for prompt in [TASK] * (3 if isinstance(agent, AgentsSdk) else 1):
        agent.ask(prompt)
    assert stored.only_session()["tool_call_count"] == 3


@ways((LangChainAgent, ["chat"], ["sync"]), (HandBuiltGraph, ["chat"], ["sync"]))
def test_threads_that_share_a_graph_have_sessions_of_their_own(agent, model, stored):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda n: agent.ask(f"Task {n}", thread=f"thread-{n}"), range(4)))

    assert answers == [ANSWER] * 4
    for session in (sessions := stored.sessions()):
        own = [request for request in model.requests if session["task"] in request.text]
        assert stall_counts(own) == [0, 0, 0, 1]
        assert_totals(session, model.totals(own))
    assert len(sessions) == 4
