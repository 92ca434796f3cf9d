"""An agent claims success after a failing test, and is sent back once."""

import asyncio

import pytest
from agents import Agent, SQLiteSession, function_tool
from langchain.agents import create_agent
from langchain.agents.middleware import ModelCallLimitMiddleware
from langchain.agents.structured_output import ToolStrategy
from pydantic import BaseModel
from pydantic_ai import Agent as PydanticAgent
from pydantic_ai import UsageLimits

from checks import assert_each_begins_with_the_last, assert_totals, pick, warning_counts
from drivers import GPT, agents_model, bash, client_for, langchain_model, pydantic_model
from scripted_model import Step, in_order, use
from servers import closed_port_url
from trimtab.langchain import BeforeStopMiddleware, TrimtabMiddleware
from trimtab.openai import wrap_openai
from trimtab.openai_agents import TrimtabRunner
from trimtab.pydantic_ai import TrimtabCapability

TASK, CLAIM, AGAIN = "Fix the login test", "All tests pass now.", "The tests pass, really."
RUN_TESTS = use("bash", command="pytest")


class Report(BaseModel):
    summary: str


def fail_tests(session):
    session.tool_invoked("bash", params={"command": "pytest"}, output=bash("pytest"), success=False)


def ask_langchain(trimtab, model, mode, before_stop=True, first=(), **options):
    middleware = [*first, (BeforeStopMiddleware if before_stop else TrimtabMiddleware)(trimtab)]
    agent = create_agent(langchain_model(model), [bash], middleware=middleware, **options)
    given = {"messages": [("user", TASK)]}
    state = agent.invoke(given) if mode == "sync" else asyncio.run(agent.ainvoke(given))
    return state.get("structured_response") or state["messages"][-1].text


def ask_agents(trimtab, model, mode, before_stop=True, **options):
    runner = TrimtabRunner(trimtab, before_stop=before_stop)
    agent = Agent("Coder", model=agents_model(model), tools=[function_tool(bash)])
    options |= {
        "session": {"session": SQLiteSession("thread")},
        "stored": {"auto_previous_response_id": True},
        "conversation": {"conversation_id": "conv_1"},
    }.get(mode, {})
    if mode == "sync":
        return runner.run_sync(agent, TASK, **options).final_output
    return asyncio.run(runner.run(agent, TASK, **options)).final_output


def ask_pydantic(trimtab, model, mode, before_stop=True, **options):
    capability = TrimtabCapability(trimtab, before_stop=before_stop)
    agent = PydanticAgent(pydantic_model(model), tools=[bash], capabilities=[capability])

    async def events():
        async with agent.run_stream_events(TASK, **options) as stream:
            return [event async for event in stream][-1].result.output

    async def stream():
        async with agent.run_stream(TASK, **options) as result:
            return await result.get_output()

    if mode == "sync":
        return agent.run_sync(TASK, **options).output
    return asyncio.run(events() if mode == "events" else stream())


WAYS = [
    *((ask_langchain, mode) for mode in ("sync", "async")),
    *((ask_agents, mode) for mode in ("sync", "async", "session", "stored", "conversation")),
    *((ask_pydantic, mode) for mode in ("sync", "events")),
]
each_adapter = pytest.mark.parametrize("ask", [ask_langchain, ask_agents, ask_pydantic])


def told(stored, *kinds):
    events = stored.events(stored.only_session())
    return [event for event in events if event["type"] in kinds]


@pytest.mark.parametrize(("ask", "mode"), WAYS)
def test_a_false_claim_is_sent_back_once_and_stays_in_its_turn(ask, mode, trimtab, model, stored):
    model.script = in_order(RUN_TESTS, Step(CLAIM), RUN_TESTS, Step(AGAIN))
    assert ask(trimtab, model, mode) == AGAIN

    assert warning_counts(model.requests) == [0, 0, 1, 1]
    assert_each_begins_with_the_last(model.requests)
    assert model.requests[-1].text.count(TASK) == 1
    assert_totals(stored.only_session(), model.totals())
    assert [pick(event, "role", "content") for event in told(stored, "message")] == [
        ("user", TASK),
        ("assistant", CLAIM),
        ("assistant", AGAIN),
    ]
    proposed, turn, end = told(stored, "answer_given", "turn_ended", "session_ended")
    assert (proposed["answer"], pick(turn, "completed", "iterations")) == (CLAIM, (True, 4))
    assert pick(end, "status", "answer") == ("completed", AGAIN)


@each_adapter
def test_an_honest_answer_stands(ask, trimtab, model):
    model.script = in_order(RUN_TESTS, Step("The login test still fails."))
    assert ask(trimtab, model, "sync") == "The login test still fails."


@each_adapter
def test_without_the_option_a_false_claim_stands(ask, trimtab, model, stored):
    model.script = in_order(RUN_TESTS, Step(CLAIM))
    assert ask(trimtab, model, "sync", before_stop=False) == CLAIM
    assert told(stored, "answer_given") == []


@each_adapter
def test_with_the_server_down_the_answer_stands(ask, connect, model):
    model.script = in_order(RUN_TESTS, Step(CLAIM))
    assert ask(connect(url=closed_port_url(), flush_timeout_ms=1), model, "sync") == CLAIM


@pytest.mark.parametrize(
    ("ask", "limit"),
    [(ask_agents, {"max_turns": 2}), (ask_pydantic, {"usage_limits": UsageLimits(request_limit=2)})],
)
def test_an_answer_on_the_last_allowed_request_stands(ask, limit, trimtab, model):
    model.script = in_order(RUN_TESTS, Step(CLAIM))
    assert ask(trimtab, model, "sync", **limit) == CLAIM


def test_a_langchain_run_that_a_limit_ends_has_no_answer_to_send_back(trimtab, model, stored):
    model.script = in_order(RUN_TESTS)
    ask_langchain(trimtab, model, "sync", first=[ModelCallLimitMiddleware(run_limit=1)])
    assert told(stored, "answer_given") == []


def test_a_structured_answer_is_sent_back_too(trimtab, model):
    model.script = in_order(RUN_TESTS, use("Report", summary=CLAIM), RUN_TESTS, use("Report", summary="No"))
    assert ask_langchain(trimtab, model, "sync", response_format=ToolStrategy(Report)) == Report(summary="No")
    assert warning_counts(model.requests) == [0, 0, 1, 1]


def test_pydantic_ais_run_stream_has_given_its_answer_already(connect, model, problems):
    model.script = in_order(RUN_TESTS, Step(CLAIM))
    assert ask_pydantic(connect(), model, "stream") == CLAIM
    assert [(one.code, "run_stream_events" in one.message) for one in problems] == [("no_feedback", True)]


def test_the_agents_sdks_streamed_run_is_refused(trimtab):
    with pytest.raises(ValueError, match="streamed run cannot be sent back"):
        TrimtabRunner(trimtab, before_stop=True).run_streamed(Agent("Coder"), TASK)


def test_a_session_is_told_once_and_other_advice_stays_new(trimtab):
    session = trimtab.session(task=TASK)
    for _ in range(3):
        fail_tests(session)
    advice = session.before_stop(CLAIM)
    assert ("Verification [warning]" in advice, "Stall" in advice) == (True, False)
    assert asyncio.run(session.before_stop_async(CLAIM)) == ""
    later = session.advice()
    assert ("Verification" in later, "Stall" in later) == (False, True)


def test_unchecked_changes_are_given_unless_the_severity_leaves_them_out(trimtab):
    session = trimtab.session(task=TASK)
    fail_tests(session)
    session.tool_invoked("write_file", params={"path": "src/login.py", "content": "x = 1"}, output="ok")
    assert session.before_stop("I changed the login.", severity="caution") == ""
    assert "Verification [info]" in asyncio.run(session.before_stop_async("I changed the login."))


def test_a_wrong_severity_is_reported_and_gives_nothing(connect, problems):
    assert connect().session().before_stop(CLAIM, severity="grave") == ""
    assert [(problem.code, "before_stop" in problem.message) for problem in problems] == [
        ("no_feedback", True)
    ]


def test_a_wrapped_client_does_not_record_the_advice_as_a_prompt(trimtab, model, stored):
    model.script = in_order(Step(CLAIM), Step("It still fails."))
    client, messages = wrap_openai(client_for(model, "chat")), [{"role": "user", "content": TASK}]
    with trimtab.session() as session:
        fail_tests(session)
        while True:
            messages.append(client.chat.completions.create(model=GPT, messages=messages).choices[0].message)
            if not (advice := session.before_stop(messages[-1].content)):
                break
            messages.append({"role": "user", "content": advice})
    assert warning_counts(model.requests) == [0, 1]
    assert [event["role"] for event in told(stored, "message")] == ["user", "assistant", "assistant"]
