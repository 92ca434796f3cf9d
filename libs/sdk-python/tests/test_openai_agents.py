import asyncio

import pytest
from agents import (
    Agent,
    AgentHooks,
    GuardrailFunctionOutput,
    InputGuardrailTripwireTriggered,
    OpenAIResponsesModel,
    RunConfig,
    RunHooks,
    Runner,
    function_tool,
    input_guardrail,
)
from agents.run import ModelInputData
from pydantic import BaseModel

from checks import (
    assert_each_begins_with_the_last,
    assert_totals,
    assert_waits_for_a_person,
    pick,
    stall_counts,
)
from drivers import agents_model, client_for, search
from scripted_model import Step, delegate_once, in_order, loop_until_told, use
from trimtab.openai import wrap_openai
from trimtab.openai_agents import TrimtabRunner

TASK = "Find where retry_limit is set"


@pytest.fixture
def runner(trimtab):
    return TrimtabRunner(trimtab)


@pytest.fixture
def make_agent(model):
    def make_agent(name="searcher", api="responses", **options):
        return Agent(name, **{"model": agents_model(model, api), "tools": [function_tool(search)], **options})

    return make_agent


@pytest.mark.parametrize("api", ["chat", "responses"])
def test_a_history_that_is_passed_on_by_hand_continues_the_session(api, runner, make_agent, model, stored):
    agent = make_agent(api=api)
    history = runner.run_sync(agent, TASK).to_input_list()
    assert "Stall" not in str(history)
    runner.run_sync(agent, [*history, {"role": "user", "content": "Are you sure?"}])

    assert_each_begins_with_the_last(model.requests)
    assert_totals(stored.only_session(), model.totals())


def test_a_conversation_that_the_provider_keeps_gets_each_item_once(runner, make_agent, model, stored):
    agent = make_agent()
    for prompt in (TASK, "Are you sure?", "Are you sure?"):
        runner.run_sync(agent, prompt, conversation_id="conv_1")

    assert stall_counts(model.requests) == [0, 0, 0, 1, 1, 1]
    assert model.requests[-1].results == 3
    assert len(stored.events(type="turn_ended")) == 3


def test_concurrent_runs_of_one_agent_have_sessions_of_their_own(runner, make_agent, model, stored):
    async def main(agent):
        await asyncio.gather(*(runner.run(agent, f"Task {n}") for n in range(4)))

    asyncio.run(main(make_agent()))
    for session in (sessions := stored.sessions()):
        own = [request for request in model.requests if session["task"] in request.text]
        assert stall_counts(own) == [0, 0, 0, 1]
        assert_totals(session, model.totals(own))
    assert len(sessions) == 4


@pytest.mark.parametrize("on_stream", [None, lambda event: None], ids=["whole", "streamed"])
def test_agents_as_tools_are_children_even_side_by_side(on_stream, runner, make_agent, model, stored):
    class Counting(AgentHooks):
        ends = 0

        async def on_end(self, context, agent, output):
            self.ends += 1

    def script(request):
        if "search" in request.tools:
            return loop_until_told(request)
        return (
            Step("Done") if request.results else Step(calls=[("ask", {"input": f"Part {n}"}) for n in (1, 2)])
        )

    model.script = script
    helper = make_agent("helper", hooks=Counting())
    runner.run_sync(make_agent("lead", tools=[helper.as_tool("ask", "Asks.", on_stream=on_stream)]), TASK)

    parent, *children = stored.sessions()
    assert_totals(parent, model.totals(model.offering("ask")))
    assert parent["tool_call_count"] == helper.hooks.ends == len(children) == 2
    for child in children:
        own = [request for request in model.offering("search") if child["task"] in request.text]
        assert stall_counts(own) == [0, 0, 0, 1]
        assert_totals(child, model.totals(own))
        assert pick(child, "agent_id", "parent_session_id") == ("helper", parent["session_id"])
        assert pick(child, "status", "tool_call_count") == ("completed", 3)


def test_an_agent_as_a_tool_that_hits_its_limit_fails_alone(runner, make_agent, model, stored):
    model.script = lambda request: (
        use("search", query="a")
        if "search" in request.tools
        else Step("No luck")
        if request.results
        else use("ask", input="Look")
    )
    helper = make_agent("helper")
    runner.run_sync(make_agent("lead", tools=[helper.as_tool("ask", "Asks.", max_turns=2)]), TASK)
    parent, child = stored.sessions()
    assert (parent["status"], parent["tool_error_count"], child["status"]) == ("completed", 1, "failed")

    # The hooks that it was given do nothing under the SDK's own runner, and nothing twice under ours.
    model.script = lambda request: Step("Done") if request.results else use("search", query="a")
    Runner.run_sync(helper, "Alone")
    runner.run_sync(helper, "Watched")
    watched = next(session for session in stored.sessions() if session["task"] == "Watched")
    assert pick(watched, "llm_call_count", "tool_call_count") == (2, 1)
    assert len(stored.sessions()) == 3


def test_a_run_inside_a_tool_is_a_child(runner, make_agent, model, stored):
    @function_tool
    async def delegate(task: str) -> str:
        return (await runner.run(make_agent("helper"), task)).final_output

    model.script = delegate_once
    runner.run_sync(make_agent("lead", tools=[delegate]), TASK)
    parent, child = stored.sessions()
    assert pick(child, "parent_session_id", "tool_call_count") == (parent["session_id"], 3)
    assert stall_counts(model.offering("search")) == [0, 0, 0, 1]


def test_a_handoff_stays_in_the_session_and_names_the_new_agent(runner, make_agent, model, stored):
    model.script = lambda request: (
        loop_until_told(request) if "search" in request.tools else use("transfer_to_searcher")
    )
    result = runner.run_sync(make_agent("triage", tools=[], handoffs=[make_agent()]), TASK)
    runner.run_sync(
        result.last_agent, [*result.to_input_list(), {"role": "user", "content": "Are you sure?"}]
    )

    assert stall_counts(model.requests) == [0, 0, 0, 0, 1, 1]
    assert [call["agent_id"] for call in stored.events(type="llm_called")] == ["triage", *["searcher"] * 5]
    assert [call["name"] for call in stored.events(type="tool_invoked")] == [
        "transfer_to_searcher",
        *["search"] * 3,
    ]


def test_a_loop_is_seen_across_approvals(runner, make_agent, model, stored):
    agent = make_agent(tools=[function_tool(search, needs_approval=True)])
    result = runner.run_sync(agent, TASK)
    assert_waits_for_a_person(stored)
    while result.interruptions:
        state = result.to_state()
        state.approve(result.interruptions[0])
        result = runner.run_sync(agent, state)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert pick(stored.only_session(), "status", "tool_call_count") == ("completed", 3)
    assert [pick(turn, "turn_idx", "iterations") for turn in stored.events(type="turn_ended")] == [(0, 4)]


@pytest.mark.parametrize("api", ["chat", "responses", "stored"])
def test_advice_is_given_once_through_the_approvals_that_follow_it(api, runner, make_agent, model):
    model.script = lambda request: Step("Done") if request.results == 5 else use("search", query="a")
    agent = make_agent(api=api, tools=[function_tool(search, needs_approval=True)])
    result = runner.run_sync(agent, TASK, auto_previous_response_id=api == "stored")
    while result.interruptions:
        state = result.to_state()
        state.approve(result.interruptions[0])
        result = runner.run_sync(agent, state)
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1, 1]
    assert_each_begins_with_the_last(model.requests)


def test_a_limit_that_the_user_handles_still_fails_the_run(runner, make_agent, stored):
    result = runner.run_sync(
        make_agent(), TASK, max_turns=2, error_handlers={"max_turns": lambda data: "I gave up"}
    )
    assert result.final_output == "I gave up"
    assert pick(stored.only_session(), "status", "stop_reason") == ("failed", "max_iterations")


def test_the_users_own_hooks_and_filter_still_run(runner, make_agent, model):
    seen = []

    class Hooks(RunHooks):
        async def on_tool_end(self, context, agent, tool, result):
            seen.append(result)

    config = RunConfig(
        call_model_input_filter=lambda data: ModelInputData(data.model_data.input, "Be brief.")
    )
    runner.run_sync(make_agent(), TASK, hooks=Hooks(), run_config=config)
    assert len(seen) == 3
    assert {request.body["instructions"] for request in model.requests} == {"Be brief."}
    assert stall_counts(model.requests) == [0, 0, 0, 1]


def test_a_prompt_that_loses_its_advice_is_given_it_again(runner, make_agent, model):
    def last_call_only(data):
        return ModelInputData([data.model_data.input[0], *data.model_data.input[1:][-2:]], None)

    model.script = lambda request: Step("Done") if len(model.requests) == 5 else use("search", query="a")
    runner.run_sync(make_agent(), TASK, run_config={"call_model_input_filter": last_call_only})
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]


def test_a_guardrail_that_stops_the_first_request_leaves_a_failed_session(runner, make_agent, stored):
    @input_guardrail(run_in_parallel=False)
    def refuse(context, agent, prompt):
        return GuardrailFunctionOutput(None, tripwire_triggered=True)

    with pytest.raises(InputGuardrailTripwireTriggered):
        runner.run_sync(make_agent(input_guardrails=[refuse]), TASK)
    assert pick(stored.only_session(), "task", "status") == (TASK, "failed")


def test_a_stream_that_is_cancelled_cancels_the_run(runner, make_agent, model, stored):
    async def main():
        began = asyncio.Event()

        @function_tool
        async def wait() -> str:
            began.set()
            await asyncio.Event().wait()

        result = runner.run_streamed(make_agent(tools=[wait]), TASK)
        await began.wait()
        result.cancel()
        await asyncio.wait([result.run_loop_task])

    model.script = in_order(use("wait"))
    asyncio.run(main())
    assert pick(stored.only_session(), "status", "tool_error_count") == ("cancelled", 1)


def test_a_structured_answer_and_a_hosted_tool_are_recorded(runner, make_agent, model, stored):
    class Finding(BaseModel):
        path: str

    searched = {"type": "web_search_call", "id": "ws_1", "action": {"type": "search", "query": "retry_limit"}}
    model.script = in_order(Step('{"path": "a.py"}', extra=[searched]))
    runner.run_sync(make_agent(output_type=Finding), TASK)
    assert stored.events(type="session_ended")[0]["answer"] == '{"path":"a.py"}'
    (call,) = stored.events(type="tool_invoked")
    assert (call["name"], call["params"]["query"]) == ("web_search", "retry_limit")


def test_a_watched_client_adds_only_the_calls_that_tools_make(runner, make_agent, model, stored):
    client = wrap_openai(client_for(model, "chat", is_async=True))

    @function_tool
    async def summarize() -> str:
        reply = await client.chat.completions.create(
            model="gpt-4o", messages=[{"role": "user", "content": "Sum up"}]
        )
        return reply.choices[0].message.content

    model.script = in_order(use("summarize"), Step("A summary"), Step("Done"))
    runner.run_sync(make_agent(model=OpenAIResponsesModel("gpt-4o", client), tools=[summarize]), TASK)
    assert_totals(stored.only_session(), model.totals())
    assert [call.get("sub_call") for call in stored.events(type="llm_called")] == [None, True, None]
