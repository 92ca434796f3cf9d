import asyncio
import time

import openai
import pytest
from anthropic import beta_tool
from pydantic import BaseModel, ValidationError

from checks import assert_each_begins_with_the_last, assert_totals, pick, stall_counts
from drivers import CLAUDE, GPT, client_for, run_loop, search
from scripted_model import Step, as_event, in_order, loop_until_told, use
from trimtab import _slow_calls
from trimtab._clients.chat import ChatAssembler
from trimtab._clients.tap import EventReader
from trimtab.anthropic import wrap_anthropic
from trimtab.openai import wrap_openai
from wire_formats import chat
from wire_formats import messages as as_messages

HELLO = {"model": GPT, "messages": [{"role": "user", "content": "Hello"}]}


@pytest.fixture
def session(trimtab):
    return trimtab.session()


@pytest.fixture
def client(session, model):
    model.script = lambda request: Step("Hello to you")
    return wrap_openai(client_for(model, "chat"), session)


def test_calls_and_failures_are_read_from_the_messages_alone(session, model, stored):
    client = wrap_openai(client_for(model, "chat"), session, failed=lambda output, name: "No file" in output)
    messages = list(HELLO["messages"])
    run_loop(client, messages)

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert "Stall" not in str(messages)
    calls = [
        pick(call, "iteration", "name", "params", "success") for call in stored.events(type="tool_invoked")
    ]
    assert calls == [(iteration, "search", {"query": "retry_limit"}, False) for iteration in (1, 2, 3)]


def test_a_request_that_a_tool_makes_is_a_sub_call_and_takes_no_advice(client, model, stored):
    model.script = lambda request: loop_until_told(request) if request.tools else Step("A summary")
    run_loop(
        client,
        list(HELLO["messages"]),
        lambda query: client.chat.completions.create(**HELLO).choices[0].message.content,
    )

    assert stall_counts(model.requests) == [0] * 6 + [1]
    assert [call.get("sub_call") for call in stored.events(type="llm_called")] == [None, True] * 3 + [None]
    assert_totals(stored.only_session(), model.totals())


def test_a_request_that_fails_is_sent_again_as_it_was(client, model, stored):
    looping = use("search", query="a")
    model.script = in_order(looping, looping, looping, Step("Overloaded", status=500), Step("Done"))
    messages = list(HELLO["messages"])
    with pytest.raises(openai.InternalServerError):
        run_loop(client, messages)
    run_loop(client, messages)

    assert model.requests[3].body == model.requests[4].body
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]
    assert stored.only_session()["tool_call_count"] == 3


def test_a_compacted_history_is_given_the_advice_again(client, model):
    model.script = lambda request: use("search", query="broken")
    run_loop(client, list(HELLO["messages"]), lambda query: "Error: the index is gone", turns=4)
    run_loop(client, [{"role": "user", "content": "So far, you have searched."}], lambda query: "", turns=1)
    assert stall_counts(model.requests) == [0, 0, 0, 1, 1]


def test_one_client_serves_concurrent_sessions_and_none(trimtab, model, stored):
    model.script = lambda request: Step("Hello to you")
    client = wrap_openai(client_for(model, "chat", is_async=True))

    async def greet(times):
        async with trimtab.session(task=str(times)):
            for _ in range(times):
                await client.chat.completions.create(**HELLO)

    async def main():
        await asyncio.gather(greet(1), greet(2), greet(3), client.chat.completions.create(**HELLO))

    asyncio.run(main())
    assert {one["task"]: one["llm_call_count"] for one in stored.sessions()} == {"1": 1, "2": 2, "3": 3}


def test_every_way_to_make_a_call_is_counted_once(client, session, model, stored):
    completions = client.chat.completions
    client.with_options(timeout=30).chat.completions.create(**HELLO)
    wrap_openai(client, session).chat.completions.create(**HELLO)
    completions.create(model=GPT, messages=iter(HELLO["messages"]))
    assert completions.with_raw_response.create(**HELLO).parse().choices[0].message.content == "Hello to you"
    assert len(list(completions.with_raw_response.create(**HELLO, stream=True).parse())) == 4
    with completions.with_streaming_response.create(**HELLO) as response:
        assert response.parse().choices[0].message.content == "Hello to you"
    client.responses.create(model=GPT, input="Hello")
    azure = openai.AzureOpenAI(azure_endpoint=model.url, api_key="none", api_version="2024-10-21")
    wrap_openai(azure, session).chat.completions.create(**HELLO)

    assert isinstance(client, openai.OpenAI)
    assert all("Hello" in request.text for request in model.requests)
    assert_totals(stored.only_session(), model.totals())


def test_a_structured_reply_that_does_not_parse_still_costs_its_tokens(client, model, stored):
    class Finding(BaseModel):
        path: str

    model.script = in_order(Step('{"path": "a.py"}'), Step("{}"))
    assert (
        client.chat.completions.parse(**HELLO, response_format=Finding).choices[0].message.parsed.path
        == "a.py"
    )
    with pytest.raises(ValidationError):
        client.chat.completions.parse(**HELLO, response_format=Finding)
    assert_totals(stored.only_session(), model.totals())


def test_the_usage_chunk_reaches_only_a_user_who_asked_for_it(client, model, stored):
    unasked = list(client.chat.completions.create(**HELLO, stream=True))
    asked = list(client.chat.completions.create(**HELLO, stream=True, stream_options={"include_usage": True}))
    assert all(chunk.choices for chunk in unasked)
    assert asked[-1].usage.completion_tokens == model.requests[1].usage["output"]
    assert_totals(stored.only_session(), model.totals())


def test_a_server_that_refuses_stream_options_is_asked_without_them(client, model, problems):
    model.script = lambda request: (
        Step("stream_options: not permitted", status=422) if "stream_options" in request.body else Step("Hi")
    )
    for _ in range(2):
        assert len(list(client.chat.completions.create(**HELLO, stream=True))) == 4
    assert ["stream_options" in request.body for request in model.requests] == [True, False, False]
    assert [problems.pop().code, problems.pop().code] == ["no_usage"] * 2


@pytest.mark.parametrize("size", [1, 2, 7, 10_000])
@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_a_stream_is_read_alike_wherever_it_is_split(size, newline):
    tokens = {"uncached": 1, "read": 2, "output": 3}
    body = {**HELLO, "stream_options": {"include_usage": True}}
    whole, events = chat(body, Step("Grüße"), [("call_1", "search", {"query": "a"})], tokens, "1")
    sent = [as_event(event).replace(b"\n", newline) for event in events]
    data, finished, passed = b"".join(sent), [], b""
    reader = EventReader(
        ChatAssembler(), lambda response, error: finished.append(response), hides_usage=True, one_choice=True
    )
    for start in range(0, len(data), size):
        passed += reader.feed(data[start : start + size])
        # So a loop that stops at `finish_reason` loses no tokens.
        assert bool(finished) == (b'"finish_reason": "tool_calls"' in passed)

    assert passed + reader.end() == b"".join([*sent[:-2], sent[-1]])
    assert finished[0]["usage"] == whole["usage"]
    assert finished[0]["choices"][0]["message"]["content"] == "Grüße"


@pytest.mark.parametrize("closes", [True, False], ids=["closed", "dropped"])
def test_a_stream_that_is_abandoned_half_way_is_recorded_as_it_stood(closes, session, model, stored):
    model.script, model.events_before_pause = lambda request: Step("Hello to you"), 3
    client = wrap_anthropic(client_for(model, "messages"), session)
    stream = client.messages.create(**{**HELLO, "model": CLAUDE}, max_tokens=100, stream=True)
    next(event for event in stream if event.type == "content_block_delta")
    stream.close() if closes else session.end()

    (call,) = stored.events(type="llm_called")
    assert pick(call, "stop_reason", "prompt_tokens") == ("cancelled", model.totals()["prompt_tokens"])
    assert stored.events(type="message")[-1]["content"] == "Hello "


def test_an_error_inside_a_stream_is_recorded_with_the_tokens_so_far(session, model, stored, monkeypatch):
    def broken(*args):
        whole, events = as_messages(*args)
        return whole, [
            *events[:3],
            {"type": "error", "error": {"type": "overloaded_error", "message": "Busy"}},
        ]

    monkeypatch.setattr("wire_formats.messages", broken)
    model.script = lambda request: Step("Hello to you")
    client = wrap_anthropic(client_for(model, "messages"), session)
    with pytest.raises(Exception, match="Busy"):
        list(client.messages.create(**{**HELLO, "model": CLAUDE}, max_tokens=100, stream=True))

    (call,) = stored.events(type="llm_called")
    assert pick(call, "stop_reason", "prompt_tokens") == ("error", model.totals()["prompt_tokens"])
    assert "Busy" in stored.events(type="error_raised")[0]["error"]


def test_a_message_that_cannot_be_read_is_reported_and_the_request_goes(client, model, problems, monkeypatch):
    monkeypatch.setattr("trimtab._clients.chat.prompt_text", lambda content: content.unknown_field)
    assert client.chat.completions.create(**HELLO).choices[0].message.content == "Hello to you"
    assert problems.pop().code == "adapter_failed"


def test_anthropics_tool_runner_is_told_of_its_loop(session, model, stored):
    client = wrap_anthropic(client_for(model, "messages"), session)
    request = {**HELLO, "model": CLAUDE, "max_tokens": 100, "max_iterations": 10}
    client.beta.messages.tool_runner(**request, tools=[beta_tool(search)]).until_done()

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    assert_totals(stored.only_session(), model.totals())


def test_advice_stands_before_a_prefill_and_waits_while_a_server_tool_does(session, model, stored):
    client = wrap_anthropic(client_for(model, "messages"), session)
    fetching = {"type": "server_tool_use", "id": "srvtoolu_1", "name": "web_fetch", "input": {}}
    looping = use("search", query="a")
    model.script = in_order(looping, looping, Step(calls=looping.calls, extra=[fetching]), looping, Step("}"))
    messages = list(HELLO["messages"])
    for turn in range(5):
        prefill = [{"role": "assistant", "content": "{"}] if turn == 4 else []
        reply = client.messages.create(model=CLAUDE, max_tokens=100, messages=[*messages, *prefill])
        results = [
            {"type": "tool_result", "tool_use_id": block.id, "content": "none"}
            for block in reply.content
            if block.type == "tool_use"
        ]
        messages += [{"role": "assistant", "content": reply.content}, {"role": "user", "content": results}]

    assert stall_counts(model.requests) == [0, 0, 0, 0, 1]
    assert model.requests[-1].history[-1] == {"role": "assistant", "content": "{"}
    assert_each_begins_with_the_last(model.requests)


def test_a_wrong_argument_is_refused_by_name(trimtab, model):
    with pytest.raises(TypeError, match="not a Anthropic"):
        wrap_openai(client_for(model, "messages"))
    with pytest.raises(TypeError, match="Expected a Session"):
        wrap_openai(client_for(model, "chat"), trimtab)


def test_a_call_that_the_model_asked_for_is_named_while_its_result_is_awaited(
    session, model, stored, monkeypatch
):
    monkeypatch.setattr(_slow_calls, "SLOW_SECONDS", 0)
    model.script = in_order(use("search", query="a"))
    wrap_openai(client_for(model, "chat"), session).chat.completions.create(**HELLO)
    while not (begun := stored.events(session.id, "tool_requested")):
        time.sleep(0.05)

    assert [pick(call, "name", "params") for call in begun] == [("search", {"query": "a"})]
