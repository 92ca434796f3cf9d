import asyncio

import pytest
from langchain.agents import create_agent
from langchain.agents.middleware import (
    HumanInTheLoopMiddleware,
    ModelCallLimitMiddleware,
    SummarizationMiddleware,
    ToolRetryMiddleware,
)
from langchain.agents.structured_output import ToolStrategy
from langchain_core.caches import InMemoryCache
from langchain_core.messages import ToolMessage
from langchain_core.runnables import RunnableConfig
from langgraph.checkpoint.memory import InMemorySaver
from langgraph.graph import END, START, MessagesState, StateGraph
from langgraph.prebuilt import ToolNode, create_react_agent, tools_condition
from langgraph.types import Command
from langsmith import Client, tracing_context
from pydantic import BaseModel

from checks import (
    assert_each_begins_with_the_last,
    assert_totals,
    assert_waits_for_a_person,
    pick,
    stall_counts,
)
from drivers import build_graph, langchain_model, search
from scripted_model import Step, delegate_once, in_order, use
from trimtab.langchain import TrimtabMiddleware, wrap_model

TASK = {"messages": [("user", "Find where retry_limit is set")]}
THREAD = {"configurable": {"thread_id": "thread-1"}}


class Finding(BaseModel):
    path: str


@pytest.fixture
def make_agent(trimtab, model):
    def make_agent(tools=(search,), before=(), **options):
        middleware = [*before, TrimtabMiddleware(trimtab)]
        return create_agent(langchain_model(model), list(tools), middleware=middleware, **options)

    return make_agent


def test_the_state_never_holds_the_advice_as_content(make_agent):
    state = make_agent().invoke(TASK)
    assert [message.type for message in state["messages"]] == ["human", *["ai", "tool"] * 3, "ai"]
    assert not any("Stall" in message.text for message in state["messages"])


def test_a_stream_of_events_is_followed_too(make_agent, model, stored):
    async def main():
        return [event async for event in make_agent().astream_events(TASK)]

    asyncio.run(main())
    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert_totals(stored.only_session(), model.totals())


def test_a_graph_without_an_adapter_is_not_recorded(trimtab, model, stored):
    model.script = in_order(use("search", query="a"), Step("Done"))
    create_agent(langchain_model(model), [search]).invoke(TASK)
    assert stored.sessions() == []


@pytest.mark.parametrize("is_async", [False, True])
def test_an_agent_that_a_tool_calls_is_a_child_with_advice_of_its_own(is_async, make_agent, model, stored):
    helper = make_agent(name="helper")

    def delegate(task: str, config: RunnableConfig) -> str:
        """Hands a task on."""
        return helper.invoke({"messages": [("user", task)]}, config)["messages"][-1].text

    model.script = delegate_once
    lead = make_agent([delegate], name="lead")
    asyncio.run(lead.ainvoke(TASK)) if is_async else lead.invoke(TASK)

    parent, child = stored.sessions()
    assert pick(child, "agent_id", "parent_session_id", "task") == (
        "helper",
        parent["session_id"],
        "Look in src",
    )
    assert pick(parent, "agent_id", "tool_call_count", "status") == ("lead", 1, "completed")
    assert stall_counts(model.offering("search")) == [0, 0, 0, 1]
    assert_totals(child, model.totals(model.offering("search")))
    assert_totals(parent, model.totals(model.offering("delegate")))


def test_a_loop_is_seen_across_approvals(make_agent, model, stored):
    agent = make_agent(before=[HumanInTheLoopMiddleware({"search": True})], checkpointer=InMemorySaver())
    state = agent.invoke(TASK, THREAD)
    assert_waits_for_a_person(stored)
    while "__interrupt__" in state:
        state = agent.invoke(Command(resume={"decisions": [{"type": "approve"}]}), THREAD)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert pick(stored.only_session(), "status", "tool_call_count") == ("completed", 3)
    assert [pick(turn, "turn_idx", "iterations") for turn in stored.events(type="turn_ended")] == [(0, 4)]


def test_a_graph_that_stops_before_its_tools_goes_on_in_the_same_session(trimtab, model, stored):
    chat = wrap_model(langchain_model(model).bind_tools([search]), trimtab)
    graph = build_graph(chat, [search], checkpointer=InMemorySaver(), interrupt_before=["tools"])
    graph.invoke(TASK, THREAD)
    assert_waits_for_a_person(stored)
    while graph.get_state(THREAD).next:
        graph.invoke(None, THREAD)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert [call["iteration"] for call in stored.events(type="tool_invoked")] == [1, 2, 3]


def test_a_run_that_is_resumed_after_its_limit_counts_no_call_twice(make_agent, model, stored):
    agent = make_agent(checkpointer=InMemorySaver())
    with pytest.raises(RecursionError):
        agent.invoke(TASK, {**THREAD, "recursion_limit": 4})
    agent.invoke(None, THREAD)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert pick(stored.only_session(), "status", "tool_call_count") == ("completed", 3)


def test_a_limit_that_ends_the_graph_quietly_still_fails_the_run(make_agent, stored):
    make_agent(before=[ModelCallLimitMiddleware(run_limit=2)]).invoke(TASK)
    assert pick(stored.only_session(), "status", "stop_reason") == ("failed", "max_iterations")


@pytest.mark.filterwarnings("ignore:create_react_agent")
def test_the_prebuilt_agent_that_runs_out_of_steps_fails(trimtab, model, stored):
    agent = create_react_agent(wrap_model(langchain_model(model).bind_tools([search]), trimtab), [search])
    agent.invoke(TASK, {"recursion_limit": 4})
    assert pick(stored.only_session(), "status", "stop_reason") == ("failed", "max_iterations")


@pytest.mark.parametrize("last", [END, "respond"])
def test_a_graph_that_takes_a_call_as_its_answer_is_complete(last, trimtab, model, stored):
    chat = wrap_model(langchain_model(model).bind_tools([Finding]), trimtab)
    builder = StateGraph(MessagesState).add_node("respond", lambda state: None)
    builder.add_node("think", lambda state: {"messages": [chat.invoke(state["messages"])]})
    builder.add_edge(START, "think").add_conditional_edges("think", lambda state: last)
    model.script = in_order(use("Finding", path="a.py"))
    builder.compile(checkpointer=InMemorySaver()).invoke(TASK, THREAD)
    assert stored.only_session()["status"] == "completed"


def test_a_loop_with_no_graph_is_one_session_and_one_turn(trimtab, model, stored):
    chat, messages = wrap_model(langchain_model(model).bind_tools([search]), trimtab), list(TASK["messages"])
    while (reply := chat.invoke(messages)).tool_calls:
        (call,) = reply.tool_calls
        messages += [reply, ToolMessage(search(**call["args"]), tool_call_id=call["id"])]
    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert [turn["iterations"] for turn in stored.events(type="turn_ended")] == [4]


def test_a_tool_that_ends_the_run_is_recorded_as_failed(make_agent, model, stored):
    model.script = in_order(use("search", query="broken"))
    with pytest.raises(LookupError):
        make_agent().invoke(TASK)
    (call,) = stored.events(type="tool_invoked")
    assert pick(call, "success", "output") == (False, "LookupError: the index is gone")


def test_a_retried_tool_counts_once_and_an_unknown_tool_fails(make_agent, model, stored):
    outcomes = iter([OSError("busy"), "found"])

    def flaky() -> str:
        """Fails once."""
        if isinstance(outcome := next(outcomes), Exception):
            raise outcome
        return outcome

    model.script = in_order(use("flaky"), use("missing"), Step("Done"))
    make_agent([flaky], before=[ToolRetryMiddleware(initial_delay=0)]).invoke(TASK)
    calls = stored.events(type="tool_invoked")
    assert [pick(call, "name", "success") for call in calls] == [("flaky", True), ("missing", False)]


def test_a_structured_answer_is_no_tool_call(make_agent, model, stored):
    model.script = lambda request: use("Finding", path="a.py")
    agent = make_agent(response_format=ToolStrategy(Finding), checkpointer=InMemorySaver())
    agent.invoke(TASK, THREAD)
    agent.invoke(TASK, THREAD)

    assert pick(stored.only_session(), "status", "tool_call_count") == ("completed", 0)
    assert stored.events(type="session_ended")[0]["answer"] == '{"path":"a.py"}'


def test_a_model_with_structured_output_can_be_wrapped(trimtab, model, stored):
    model.script = lambda request: use("Finding", path="a.py")
    chat = langchain_model(model).with_structured_output(Finding, method="function_calling")
    assert wrap_model(chat, trimtab).invoke("Where is it?") == Finding(path="a.py")
    assert stored.only_session()["status"] == "completed"
    assert_totals(stored.only_session(), model.totals())


def test_a_summary_is_a_sub_call_and_the_loop_is_still_told(make_agent, model, stored):
    summarize = SummarizationMiddleware(langchain_model(model), trigger=("messages", 5), keep=("messages", 2))
    model.script = lambda request: (
        Step("You searched.")
        if not request.tools
        else Step("Done")
        if "Stall" in request.text
        else use("fail")
    )

    def fail() -> str:
        """Fails."""
        return "Error: the index is gone"

    make_agent([fail], before=[summarize]).invoke(TASK, {"recursion_limit": 30})
    assert stall_counts(model.offering("fail")) == [0, 0, 0, 1]
    assert_totals(stored.only_session(), model.totals())
    sub_calls = [call for call in stored.events(type="llm_called") if call.get("sub_call")]
    assert len(sub_calls) == len(model.requests) - 4 > 0


def test_a_cancelled_run_records_the_tool_that_it_cut_short(make_agent, model, stored):
    async def main():
        began = asyncio.Event()

        async def wait() -> str:
            """Never returns."""
            began.set()
            await asyncio.Event().wait()

        run = asyncio.create_task(make_agent([wait]).ainvoke(TASK))
        await began.wait()
        run.cancel()
        await asyncio.wait([run])

    model.script = in_order(use("wait"))
    asyncio.run(main())
    assert pick(stored.only_session(), "status", "tool_error_count") == ("cancelled", 1)


def test_a_stream_that_is_abandoned_cancels_the_run(make_agent, stored):
    stream = make_agent().stream(TASK)
    next(stream)
    stream.close()
    assert pick(stored.only_session(), "status", "llm_call_count") == ("cancelled", 1)


def test_a_node_that_streams_and_runs_its_tools_itself(trimtab, model, stored):
    chat = wrap_model(langchain_model(model).bind_tools([search]), trimtab)

    def think(state):
        first, *rest = chat.stream(state["messages"])
        return {"messages": [sum(rest, first)]}

    def act(state):
        calls = state["messages"][-1].tool_calls
        tool = ToolNode([search]).tools_by_name["search"]
        return {
            "messages": [ToolMessage(tool.invoke(call["args"]), tool_call_id=call["id"]) for call in calls]
        }

    builder = StateGraph(MessagesState).add_node(think).add_node("tools", act)
    builder.add_edge(START, "think").add_conditional_edges("think", tools_condition).add_edge(
        "tools", "think"
    )
    graph = builder.compile(checkpointer=InMemorySaver())
    graph.invoke(TASK, THREAD)
    graph.invoke({"messages": [("user", "Are you sure?")]}, THREAD)

    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]
    assert_each_begins_with_the_last(model.requests)
    assert stored.only_session()["tool_call_count"] == 3


def test_a_call_before_the_first_watched_one_is_counted(trimtab, model, stored):
    plain = langchain_model(model)
    watched = wrap_model(plain, trimtab)
    builder = StateGraph(MessagesState).add_sequence(
        [
            ("route", lambda state: plain.invoke("Which team?") and None),
            ("answer", lambda state: {"messages": [watched.invoke(state["messages"])]}),
        ]
    )
    model.script = lambda request: Step("Done")
    builder.add_edge(START, "route").compile().invoke(TASK)
    assert_totals(stored.only_session(), model.totals())


def test_a_session_of_the_users_own_takes_each_run_as_a_turn(make_agent, trimtab, model, stored):
    agent = make_agent()
    with trimtab.session(session_id="ticket-9", labels={"user": "u-1"}):
        state = agent.invoke(TASK)
        agent.invoke({"messages": [*state["messages"], ("user", "Are you sure?")]})

    assert stored.only_session()["session_id"] == "ticket-9"
    assert len(stored.events(type="session_ended")) == 1
    assert [turn["turn_idx"] for turn in stored.events(type="turn_ended")] == [0, 1]
    assert_each_begins_with_the_last(model.requests)


def test_a_reply_from_langchains_cache_costs_nothing(trimtab, model, stored):
    model.script = lambda request: Step("Done")
    chat = wrap_model(langchain_model(model, cache=InMemoryCache()), trimtab)
    with trimtab.session():
        chat.invoke("Hello")
        chat.invoke("Hello")
    assert_totals(stored.only_session(), {**model.totals(), "llm_call_count": 2})


def test_it_works_under_langsmiths_own_steps(make_agent, model, stored, proxy):
    proxy.intercept = lambda request, forward: (200, {})
    client = Client(api_url=proxy.url, api_key="none", info={}, auto_batch_tracing=False)
    with tracing_context(enabled=True, client=client):
        make_agent().invoke(TASK)
    assert proxy.requests
    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert_totals(stored.only_session(), model.totals())


def test_a_stream_without_token_counts_says_how_to_get_them(trimtab, model, problems):
    model.script = lambda request: Step("Done")
    list(wrap_model(langchain_model(model, stream_usage=False), trimtab).stream("Hello"))
    assert "stream_usage=True" in problems.pop().message


def test_a_wrong_argument_is_refused_by_name(make_agent, trimtab):
    with pytest.raises(TypeError, match="chat model"):
        wrap_model(make_agent(), trimtab)
    with pytest.raises(TypeError, match="'label'"):
        TrimtabMiddleware(trimtab, label={})
