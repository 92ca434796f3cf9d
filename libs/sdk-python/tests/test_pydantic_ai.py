import asyncio

import agents
import pytest
from pydantic import BaseModel
from pydantic_ai import Agent, DeferredToolRequests, DeferredToolResults, Tool
from pydantic_ai.capabilities import ProcessHistory

from checks import (
    assert_each_begins_with_the_last,
    assert_totals,
    assert_waits_for_a_person,
    pick,
    stall_counts,
)
from drivers import agents_model, pydantic_model, search
from scripted_model import Step, delegate_once, in_order, use
from trimtab.openai_agents import TrimtabRunner
from trimtab.pydantic_ai import TrimtabCapability

TASK = "Find where retry_limit is set"


class Finding(BaseModel):
    path: str


@pytest.fixture
def make_agent(trimtab, model):
    def make_agent(after=(), **options):
        capabilities = [TrimtabCapability(trimtab), *after]
        return Agent(pydantic_model(model), **{"tools": [search], "capabilities": capabilities, **options})

    return make_agent


def test_the_history_never_holds_the_advice_as_content(make_agent):
    messages = make_agent().run_sync(TASK).all_messages()
    assert len(messages) == 8
    assert "Stall" not in str([message.parts for message in messages])


def test_a_stream_of_events_is_followed_too(make_agent, model, stored):
    async def main():
        async with make_agent().run_stream_events(TASK) as events:
            return [event async for event in events]

    asyncio.run(main())
    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert_totals(stored.only_session(), model.totals())


def test_concurrent_runs_of_one_agent_have_sessions_of_their_own(make_agent, model, stored):
    async def main(agent):
        await asyncio.gather(*(agent.run(f"Task {n}") for n in range(4)))

    asyncio.run(main(make_agent()))
    for session in (sessions := stored.sessions()):
        own = [request for request in model.requests if session["task"] in request.text]
        assert stall_counts(own) == [0, 0, 0, 1]
        assert_totals(session, model.totals(own))
    assert len(sessions) == 4


def test_an_agent_that_a_tool_calls_is_a_child(make_agent, model, stored):
    async def delegate(task: str) -> str:
        return (await make_agent(name="helper").run(task)).output

    model.script = delegate_once
    make_agent(name="lead", tools=[delegate]).run_sync(TASK)
    parent, child = stored.sessions()
    assert pick(child, "agent_id", "parent_session_id") == ("helper", parent["session_id"])
    assert_totals(child, model.totals(model.offering("search")))
    assert_totals(parent, model.totals(model.offering("delegate")))


def test_an_agent_of_another_framework_is_a_child_too(make_agent, trimtab, model, stored):
    helper = agents.Agent("helper", model=agents_model(model), tools=[agents.function_tool(search)])

    async def delegate(task: str) -> str:
        return (await TrimtabRunner(trimtab).run(helper, task)).final_output

    model.script = delegate_once
    make_agent(tools=[delegate]).run_sync(TASK)
    parent, child = stored.sessions()
    assert pick(child, "parent_session_id", "tool_call_count") == (parent["session_id"], 3)


def test_a_loop_is_seen_across_approvals(make_agent, model, stored):
    agent = make_agent(tools=[Tool(search, requires_approval=True)], output_type=[str, DeferredToolRequests])
    result = agent.run_sync(TASK)
    assert_waits_for_a_person(stored)
    while isinstance(result.output, DeferredToolRequests):
        approved = DeferredToolResults(
            approvals={call.tool_call_id: True for call in result.output.approvals}
        )
        result = agent.run_sync(message_history=result.all_messages(), deferred_tool_results=approved)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert pick(stored.only_session(), "status", "tool_call_count") == ("completed", 3)
    assert [pick(turn, "turn_idx", "iterations") for turn in stored.events(type="turn_ended")] == [(0, 4)]


def test_a_loop_of_invalid_arguments_is_told_and_keeps_the_errors_text(make_agent, model, stored):
    model.script = lambda request: Step("Done") if "Stall" in request.text else use("search", wrong=1)
    make_agent(retries=5).run_sync(TASK)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert "Field required" in str(model.requests[-1].history[6])
    assert stored.only_session()["tool_error_count"] == 3


@pytest.mark.parametrize("streams", [False, True])
def test_a_structured_answer_is_no_tool_call(streams, make_agent, model, stored):
    async def ask(agent, history):
        if not streams:
            return (await agent.run(TASK, message_history=history)).all_messages()
        async with agent.run_stream(TASK, message_history=history) as result:
            await result.get_output()
        return result.all_messages()

    async def main(agent):
        await ask(agent, await ask(agent, await ask(agent, None)))

    model.script = lambda request: use("final_result", path="a.py")
    asyncio.run(main(make_agent(output_type=Finding)))
    assert stored.only_session()["tool_call_count"] == 0
    assert_totals(stored.only_session(), model.totals())
    assert [turn["turn_idx"] for turn in stored.events(type="turn_ended")] == [0, 1, 2]
    assert stored.events(type="session_ended")[0]["answer"] == '{"path":"a.py"}'


def test_a_prompt_that_loses_its_advice_is_given_it_again(make_agent, model):
    model.script = lambda request: Step("Done") if len(model.requests) == 5 else use("search", query="a")
    make_agent(after=[ProcessHistory(lambda messages: [messages[0], *messages[1:][-2:]])]).run_sync(TASK)
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]


def test_a_run_whose_history_was_compacted_is_given_the_advice_again(make_agent, model, stored):
    model.script = lambda request: Step("Done") if "Stall" in request.text else use("search", wrong=1)
    agent = make_agent(retries=5)
    first = agent.run_sync(TASK)
    history = agent.run_sync("Are you sure?", message_history=first.all_messages()).new_messages()
    agent.run_sync("Go on", message_history=history)
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1, 1]
    assert stored.only_session()["llm_call_count"] == 6


def test_a_new_conversation_on_an_old_history_has_a_new_session_and_the_same_prefix(
    make_agent, model, stored
):
    agent = make_agent()
    history = agent.run_sync(TASK).all_messages()
    agent.run_sync("Are you sure?", message_history=history, conversation_id="new")
    assert len(stored.sessions()) == 2
    assert_each_begins_with_the_last(model.requests)


def test_a_cancelled_run_records_the_tool_that_it_cut_short(make_agent, model, stored):
    async def main():
        began = asyncio.Event()

        async def wait() -> str:
            began.set()
            await asyncio.Event().wait()

        run = asyncio.create_task(make_agent(tools=[wait]).run(TASK))
        await began.wait()
        run.cancel()
        await asyncio.wait([run])

    model.script = in_order(use("wait"))
    asyncio.run(main())
    assert pick(stored.only_session(), "status", "tool_error_count") == ("cancelled", 1)


def test_a_stream_that_is_abandoned_cancels_the_run_and_counts_its_prompt(trimtab, model, stored):
    async def main():
        agent = Agent(pydantic_model(model, "messages"), capabilities=[TrimtabCapability(trimtab)])
        async with agent.run_stream(TASK) as result:
            async for _ in result.stream_text(debounce_by=None):
                break

    model.script, model.events_before_pause = in_order(Step("A long answer")), 3
    asyncio.run(main())
    assert pick(stored.only_session(), "status", "prompt_tokens") == (
        "cancelled",
        model.totals()["prompt_tokens"],
    )
