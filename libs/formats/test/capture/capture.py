"""Runs a real framework against the scripted model, and prints its spans as OTLP JSON as they ended.

    pip install opentelemetry-{sdk,exporter-otlp-proto-common,instrumentation-langchain}
    pip install openinference-instrumentation-{langchain,openai-agents}
    pip install langchain langchain-openai openai-agents 'pydantic-ai-slim[openai]'
    python capture.py langgraph > ../fixtures/spans/langgraph.jsonl

Each framework makes two runs. In the conversation "loop" it repeats one call until a limit stops it after
three. In "team" it hands the work to another agent through a tool.
"""

import contextlib
import json
import os
import re
import sys

from google.protobuf.json_format import MessageToDict
from opentelemetry.exporter.otlp.proto.common.trace_encoder import encode_spans
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter

import scripted_model
from scripted_model import DELEGATE, LOOP

# Left out to keep the files small: descriptions of the tools, and the history that every step repeats.
BULK = re.compile(
    r"tools\.|definitions|parameters|logfire|pydantic_ai|stacktrace|mime_type|gen_ai\.task|\.ls_|\.lc_v"
)
STEP_CONTENT = re.compile(r"(in|out)put\.value|entity\.(in|out)put|langgraph_(path|triggers|step|node)")


def run_tests(path: str) -> str:
    """Runs tests."""
    return f"{path}: expected 200, got 401"


def langgraph(provider):
    from openinference.instrumentation.langchain import LangChainInstrumentor

    LangChainInstrumentor().instrument(tracer_provider=provider)
    run_graphs()


def langgraph_openllmetry(provider):
    from opentelemetry.instrumentation.langchain import LangchainInstrumentor

    LangchainInstrumentor().instrument(tracer_provider=provider)
    run_graphs()


def run_graphs():
    from langchain.agents import create_agent
    from langgraph.errors import GraphRecursionError

    helper = create_agent("openai:gpt-4o", [run_tests], name="helper")

    def ask_helper(input: str) -> str:
        """Asks the helper."""
        return helper.invoke({"messages": [input]})["messages"][-1].content

    agent = create_agent("openai:gpt-4o", [run_tests, ask_helper], name="fixer")
    with contextlib.suppress(GraphRecursionError):
        agent.invoke({"messages": [LOOP]}, {"recursion_limit": 6, "configurable": {"thread_id": "loop"}})
    agent.invoke({"messages": [DELEGATE]}, {"configurable": {"thread_id": "team"}})


def openai_agents(provider):
    from agents import Agent, MaxTurnsExceeded, Runner, function_tool, set_default_openai_api
    from openinference.instrumentation import using_session
    from openinference.instrumentation.openai_agents import OpenAIAgentsInstrumentor

    OpenAIAgentsInstrumentor().instrument(tracer_provider=provider)
    set_default_openai_api("chat_completions")
    tools = [function_tool(run_tests)]
    helper = Agent("helper", model="gpt-4o", tools=tools)
    agent = Agent("fixer", model="gpt-4o", tools=[*tools, helper.as_tool("ask_helper", "Asks the helper.")])
    with using_session("loop"), contextlib.suppress(MaxTurnsExceeded):
        Runner.run_sync(agent, LOOP, max_turns=3)
    with using_session("team"):
        Runner.run_sync(agent, DELEGATE)


def pydantic_ai(provider):
    from pydantic_ai import Agent, InstrumentationSettings, UsageLimitExceeded, UsageLimits

    Agent.instrument_all(InstrumentationSettings(tracer_provider=provider))
    helper = Agent("openai-chat:gpt-4o", name="helper", tools=[run_tests])

    async def ask_helper(input: str) -> str:
        """Asks the helper."""
        return (await helper.run(input)).output

    agent = Agent("openai-chat:gpt-4o", name="fixer", tools=[run_tests, ask_helper])
    with contextlib.suppress(UsageLimitExceeded):
        agent.run_sync(LOOP, conversation_id="loop", usage_limits=UsageLimits(request_limit=3))
    agent.run_sync(DELEGATE, conversation_id="team")


def trimmed(span):
    is_tool = any(pair["value"].get("stringValue") in ("TOOL", "execute_tool") for pair in span["attributes"])
    for holder in [span, *span.get("events", [])]:
        holder["attributes"] = [
            pair
            for pair in holder["attributes"]
            if not BULK.search(pair["key"]) and (is_tool or not STEP_CONTENT.search(pair["key"]))
        ]
    # A stack trace names the folders of the machine.
    if "message" in span["status"]:
        span["status"]["message"] = span["status"]["message"].split("Traceback")[0]
    return span


def main():
    os.environ.update(OPENAI_BASE_URL=scripted_model.start(), OPENAI_API_KEY="none")
    exporter, provider = InMemorySpanExporter(), TracerProvider()
    provider.add_span_processor(SimpleSpanProcessor(exporter))
    frameworks = {run.__name__: run for run in (langgraph, langgraph_openllmetry, openai_agents, pydantic_ai)}
    frameworks[sys.argv[1].replace("-", "_")](provider)
    for ended in exporter.get_finished_spans():
        request = MessageToDict(encode_spans([ended]), use_integers_for_enums=True)
        [scope] = request["resourceSpans"][0]["scopeSpans"]
        print(json.dumps({**trimmed(scope["spans"][0]), "scope": scope["scope"]}, separators=(",", ":")))


if __name__ == "__main__":
    main()
