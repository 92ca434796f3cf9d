"""What changes a call's price reaches the server, on the real packages."""

import pytest
from agents import Agent, ModelSettings
from pydantic_ai import Agent as PydanticAgent
from pydantic_ai.capabilities import NativeTool
from pydantic_ai.native_tools import AdvisorTool

from drivers import AgentsSdk, LangChainAgent, PlainClient, PydanticAi, agents_model, pydantic_model
from scripted_model import Step, in_order
from trimtab._usage import anthropic_sub_calls, anthropic_usage
from trimtab.openai_agents import TrimtabRunner
from trimtab.pydantic_ai import TrimtabCapability

OWN = {
    "input_tokens": 1000,
    "cache_read_input_tokens": 0,
    "cache_creation_input_tokens": 0,
    "output_tokens": 100,
}
ADVISOR = {**OWN, "type": "advisor_message", "model": "claude-opus-4-7", "input_tokens": 80_000}
ADVISED = {**OWN, "iterations": [ADVISOR, {**OWN, "type": "message"}]}
# Haiku's own $0.0015, and the advisor's $0.4025.
ADVISED_DOLLARS = 0.404

WITH_ANTHROPICS_USAGE = [(PlainClient, "sync"), (PlainClient, "stream"), (LangChainAgent, "sync")]
PYDANTIC = [(PydanticAi, "sync"), (PydanticAi, "async stream")]


@pytest.fixture
def ask(trimtab, model, stored):
    def ask(kind, api, mode, **reply):
        model.script = in_order(Step("Done.", **reply))
        kind(trimtab, model, api, mode).ask("Hello")
        return stored.only_session()

    return ask


@pytest.mark.parametrize(("kind", "mode"), WITH_ANTHROPICS_USAGE + PYDANTIC)
def test_one_hour_writes_the_region_and_web_searches_are_priced(ask, kind, mode):
    usage = {
        **OWN,
        "cache_creation_input_tokens": 30_000,
        "cache_creation": {"ephemeral_5m_input_tokens": 10_000, "ephemeral_1h_input_tokens": 20_000},
        "inference_geo": "us",
        "server_tool_use": {"web_search_requests": 2, "web_fetch_requests": 0},
    }
    # Pydantic AI passes on only a region that the request asked for.
    region = 1 if kind is PydanticAi else 1.1
    assert ask(kind, "messages", mode, usage=usage)["cost_usd"] == pytest.approx(0.054 * region + 0.02)


@pytest.mark.parametrize(("kind", "mode"), [(PlainClient, "stream"), (LangChainAgent, "sync"), PYDANTIC[1]])
def test_fast_mode_on_a_model_with_no_price_for_it_is_unpriced(ask, kind, mode):
    session = ask(kind, "messages", mode, usage={"speed": "fast"})
    assert (session["cost_usd"], session["unpriced_calls"]) == (None, 1)


@pytest.mark.parametrize(("kind", "mode"), WITH_ANTHROPICS_USAGE)
def test_an_advisor_is_priced_as_its_own_model(ask, kind, mode):
    assert ask(kind, "messages", mode, usage=ADVISED)["cost_usd"] == pytest.approx(ADVISED_DOLLARS)


def test_pydantic_ais_advisor_is_priced_as_its_tools_model(trimtab, model, stored):
    model.script = in_order(Step("Done.", usage=ADVISED))
    capabilities = [TrimtabCapability(trimtab), NativeTool(AdvisorTool(model="claude-opus-4-7"))]
    PydanticAgent(pydantic_model(model, "messages"), capabilities=capabilities).run_sync("Hello")
    assert stored.only_session()["cost_usd"] == pytest.approx(ADVISED_DOLLARS)


@pytest.mark.parametrize("api", ["chat", "responses"])
@pytest.mark.parametrize(("kind", "mode"), [(PlainClient, "stream"), (LangChainAgent, "stream"), PYDANTIC[0]])
def test_openais_tier_is_priced(ask, model, kind, api, mode):
    session = ask(kind, api, mode, head={"service_tier": "priority"})
    assert session["cost_usd"] == pytest.approx(model.totals()["cost_usd"] * 1.7)


def test_the_agents_sdk_is_priced_on_the_tier_that_it_asks_for(trimtab, model, stored):
    model.script = in_order(Step("Done."))
    settings = ModelSettings(extra_args={"service_tier": "priority"})
    TrimtabRunner(trimtab).run_sync(Agent("a", model=agents_model(model), model_settings=settings), "Hello")
    assert stored.only_session()["cost_usd"] == pytest.approx(model.totals()["cost_usd"] * 1.7)


@pytest.mark.parametrize(
    ("kind", "details"),
    [
        *((kind, None) for kind in (PlainClient, LangChainAgent, AgentsSdk)),
        *((kind, {"reasoning_tokens": 500}) for kind in (PlainClient, PydanticAi)),
    ],
)
def test_thinking_that_the_completion_tokens_leave_out_is_counted(ask, kind, details):
    usage = {"prompt_tokens": 2000, "completion_tokens": 9, "total_tokens": 2509}
    session = ask(kind, "chat", "sync", usage={**usage, "completion_tokens_details": details})
    assert session["completion_tokens"] == 509


def test_a_model_that_declined_is_billed_only_if_it_wrote():
    silent = {**OWN, "type": "message", "model": "first", "output_tokens": 0}
    wrote = {**OWN, "type": "message", "model": "second"}
    usage = {**OWN, "iterations": [silent, wrote, {**OWN, "type": "fallback_message", "model": "third"}]}
    assert anthropic_usage(usage)["prompt_tokens"] == 1000
    assert [call["model"] for call in anthropic_sub_calls(usage)] == ["second"]
