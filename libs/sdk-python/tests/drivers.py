"""The same agent in each framework and client, behind one interface.

`ask(prompt, limit)` runs one user turn, and keeps the history for the next. `restart()` builds everything
anew, as another process would, keeping only what the framework itself stores.
"""

import asyncio
import json
from functools import cache

import anthropic
import httpx2
import openai
from agents import Agent, ModelSettings, OpenAIChatCompletionsModel, OpenAIResponsesModel, SQLiteSession
from agents import function_tool as agents_tool
from langchain.agents import create_agent
from langchain.agents.middleware import ToolRetryMiddleware
from langchain_anthropic import ChatAnthropic
from langchain_core.runnables import RunnableLambda
from langchain_openai import ChatOpenAI
from langgraph.checkpoint.memory import InMemorySaver
from langgraph.graph import START, MessagesState, StateGraph
from langgraph.prebuilt import ToolNode, tools_condition
from pydantic_ai import Agent as PydanticAgent
from pydantic_ai import ModelMessagesTypeAdapter, ModelRetry, UsageLimits
from pydantic_ai.models.anthropic import AnthropicModel
from pydantic_ai.models.openai import OpenAIChatModel
from pydantic_ai.models.openai import OpenAIResponsesModel as PydanticResponsesModel
from pydantic_ai.providers.anthropic import AnthropicProvider
from pydantic_ai.providers.openai import OpenAIProvider

from trimtab import tool
from trimtab.anthropic import wrap_anthropic
from trimtab.langchain import TrimtabMiddleware, wrap_model
from trimtab.openai import wrap_openai
from trimtab.openai_agents import TrimtabRunner
from trimtab.pydantic_ai import TrimtabCapability

GPT, CLAUDE = "gpt-4o", "claude-haiku-4-5"
SYSTEM = "You search a repository."
LABELS = {"user": "u-17", "environment": "test"}
OPTIONS = {"agent_id": "searcher", "labels": LABELS}
SCHEMA = {"type": "object", "properties": {"query": {"type": "string"}}, "required": ["query"]}
TOOLS = [{"type": "function", "function": {"name": "search", "parameters": SCHEMA}}]


def search(query: str) -> str:
    """Searches the repository."""
    if query == "broken":
        raise LookupError("the index is gone")
    return f"No file mentions {query}."


def bash(command: str) -> str:
    """Runs a command."""
    return "FAILED tests/test_login.py::test_login - AssertionError\n1 failed, 3 passed in 0.12s"


# Loading the system's certificates for each client would take most of these tests' time.
tls = cache(httpx2.create_ssl_context)


def client_for(model, api, *, is_async=False):
    options = {"api_key": "none", "max_retries": 0}
    library = anthropic if api == "messages" else openai
    http = (library.DefaultAsyncHttpxClient if is_async else library.DefaultHttpxClient)(verify=tls())
    kind = getattr(library, ("Async" if is_async else "") + ("Anthropic" if api == "messages" else "OpenAI"))
    return kind(base_url=model.url + ("" if api == "messages" else "/v1"), http_client=http, **options)


def langchain_model(model, api="chat", **more):
    options = {"api_key": "none", "max_retries": 0, **more}
    if api == "messages":
        return ChatAnthropic(model=CLAUDE, base_url=model.url, max_tokens=100, **options)
    clients = {
        "http_client": httpx2.Client(verify=tls()),
        "http_async_client": httpx2.AsyncClient(verify=tls()),
    }
    options = {"stream_usage": True, "use_responses_api": api != "chat", **clients, **options}
    return ChatOpenAI(
        model=GPT, base_url=f"{model.url}/v1", use_previous_response_id=api == "stored", **options
    )


def agents_model(model, api="responses"):
    kind = OpenAIChatCompletionsModel if api == "chat" else OpenAIResponsesModel
    return kind(GPT, client_for(model, api, is_async=True))


def pydantic_model(model, api="chat"):
    client = client_for(model, api, is_async=True)
    if api == "messages":
        return AnthropicModel(
            CLAUDE, provider=AnthropicProvider(anthropic_client=client), settings={"max_tokens": 100}
        )
    kind = OpenAIChatModel if api == "chat" else PydanticResponsesModel
    settings = {"openai_previous_response_id": "auto"} if api == "stored" else None
    return kind(GPT, provider=OpenAIProvider(openai_client=client), settings=settings)


def build_graph(chat, tools, **options):
    def think(state, config):
        return {"messages": [chat.invoke([("system", SYSTEM), *state["messages"]], config)]}

    async def think_async(state, config):
        return {"messages": [await chat.ainvoke([("system", SYSTEM), *state["messages"]], config)]}

    graph = StateGraph(MessagesState)
    graph.add_node("think", RunnableLambda(think, think_async))
    graph.add_node("tools", ToolNode(tools, handle_tool_errors=True))
    graph.add_edge(START, "think").add_conditional_edges("think", tools_condition).add_edge("tools", "think")
    return graph.compile(**options)


def run_loop(client, messages, run_tool=search, turns=10):
    for _ in range(turns):
        message = client.chat.completions.create(model=GPT, messages=messages, tools=TOOLS).choices[0].message
        messages.append(message)
        if not message.tool_calls:
            return
        for call in message.tool_calls:
            output = run_tool(**json.loads(call.function.arguments))
            messages.append({"role": "tool", "tool_call_id": call.id, "content": output})


class UnderTest:
    def __init__(self, client, model, api, mode):
        self.client, self.model, self.api, self.mode = client, model, api, mode
        self.kept = self.begin()
        self.restart()

    def begin(self):
        return None


class LangChainAgent(UnderTest):
    limit_reason = "max_iterations"

    def begin(self):
        return InMemorySaver()

    def restart(self):
        middleware = [ToolRetryMiddleware(max_retries=0), TrimtabMiddleware(self.client, **OPTIONS)]
        chat = langchain_model(self.model, self.api)
        self.graph = create_agent(
            chat, [search], system_prompt=SYSTEM, middleware=middleware, checkpointer=self.kept
        )

    def ask(self, prompt, limit=20, thread="thread-1"):
        config = {"configurable": {"thread_id": thread}, "recursion_limit": 2 * limit}
        given = ({"messages": [("user", prompt)]}, config)

        async def stream():
            return [chunk async for chunk in self.graph.astream(*given, stream_mode="messages")]

        {
            "sync": lambda: self.graph.invoke(*given),
            "async": lambda: asyncio.run(self.graph.ainvoke(*given)),
            "stream": lambda: list(self.graph.stream(*given, stream_mode="messages")),
            "async stream": lambda: asyncio.run(stream()),
        }[self.mode]()
        return self.graph.get_state(config).values["messages"][-1].text


class HandBuiltGraph(LangChainAgent):
    def restart(self):
        chat = wrap_model(langchain_model(self.model, self.api).bind_tools([search]), self.client, **OPTIONS)
        self.graph = build_graph(chat, [search], checkpointer=self.kept)


class AgentsSdk(UnderTest):
    limit_reason = "max_iterations"

    def begin(self):
        return {"memory": SQLiteSession("thread-1"), "bookmarks": {}, "response_id": None}

    def restart(self):
        self.runner = TrimtabRunner(self.client, bookmarks=self.kept["bookmarks"], **OPTIONS)
        self.agent = Agent(
            "Searcher",
            instructions=SYSTEM,
            model=agents_model(self.model, self.api),
            model_settings=ModelSettings(include_usage=True),
            tools=[agents_tool(search)],
        )

    def ask(self, prompt, limit=20):
        stored = {"previous_response_id": self.kept["response_id"], "auto_previous_response_id": True}
        options = {
            "max_turns": limit,
            **(stored if self.api == "stored" else {"session": self.kept["memory"]}),
        }

        async def stream():
            result = self.runner.run_streamed(self.agent, prompt, **options)
            async for _ in result.stream_events():
                pass
            return result

        result = {
            "sync": lambda: self.runner.run_sync(self.agent, prompt, **options),
            "async": lambda: asyncio.run(self.runner.run(self.agent, prompt, **options)),
            "async stream": lambda: asyncio.run(stream()),
        }[self.mode]()
        self.kept["response_id"] = result.last_response_id
        return result.final_output


class PydanticAi(UnderTest):
    limit_reason = "usage_limit"

    def begin(self):
        return b"[]"

    def restart(self):
        capability = TrimtabCapability(self.client, **OPTIONS)
        self.agent = PydanticAgent(
            pydantic_model(self.model, self.api), instructions=SYSTEM, capabilities=[capability]
        )

        @self.agent.tool_plain(name="search")
        def retrying(query: str) -> str:
            try:
                return search(query)
            except LookupError as error:
                raise ModelRetry(str(error)) from error

    def ask(self, prompt, limit=20):
        history = ModelMessagesTypeAdapter.validate_json(self.kept)
        options = {"message_history": history, "usage_limits": UsageLimits(request_limit=limit)}

        async def stream():
            async with self.agent.run_stream(prompt, **options) as result:
                return await result.get_output(), result

        if self.mode == "async stream":
            output, result = asyncio.run(stream())
        else:
            is_sync = self.mode == "sync"
            result = (
                self.agent.run_sync(prompt, **options)
                if is_sync
                else asyncio.run(self.agent.run(prompt, **options))
            )
            output = result.output
        self.kept = result.all_messages_json()
        return output


class PlainClient(UnderTest):
    """A loop of the user's own, which stores its session's place beside its history."""

    limit_reason = "error"

    def begin(self):
        self.session = self.client.session(task="Find where retry_limit is set", **OPTIONS)
        self.history, self.response_id, self.turns = [], None, 0

    def restart(self):
        old = self.session
        place = {
            "iteration": old.iteration,
            "turn_idx": self.turns,
            "advice": json.loads(json.dumps(old.advice_state)),
        }
        self.session = self.client.resume(old.id, agent_id="searcher", **place)
        wrap = wrap_anthropic if self.api == "messages" else wrap_openai
        self.llm = wrap(client_for(self.model, self.api, is_async="async" in self.mode))

    def ask(self, prompt, limit=20):
        self.history.append({"role": "user", "content": prompt})
        self.turns += 1
        with self.session:
            answer = asyncio.run(self.loop(limit))
            self.session.end_turn()
        self.restart()
        return answer

    async def loop(self, limit):
        step = {"chat": self.chat, "messages": self.messages}.get(self.api, self.responses)
        for _ in range(limit):
            if answer := await step():
                return answer
        raise RuntimeError("too many turns")

    async def call(self, resource, final, **request):
        if self.mode == "sync":
            return resource.create(**request)
        if self.mode == "async":
            return await resource.create(**request)
        if self.mode == "stream":
            with resource.stream(**request) as stream:
                return getattr(stream, final)()
        async with resource.stream(**request) as stream:
            return await getattr(stream, final)()

    def run_tool(self, arguments):
        try:
            return tool(search)(**arguments), False
        except LookupError as error:
            return str(error), True

    async def chat(self):
        request = {
            "model": GPT,
            "messages": [{"role": "system", "content": SYSTEM}, *self.history],
            "tools": TOOLS,
        }
        message = (
            (await self.call(self.llm.chat.completions, "get_final_completion", **request)).choices[0].message
        )
        self.history.append(message)
        for call in message.tool_calls or []:
            output, _ = self.run_tool(json.loads(call.function.arguments))
            self.history.append({"role": "tool", "tool_call_id": call.id, "content": output})
        return message.content

    async def responses(self):
        tools = [{"type": "function", "name": "search", "parameters": SCHEMA}]
        request = {"model": GPT, "instructions": SYSTEM, "input": self.history, "tools": tools}
        request |= {"previous_response_id": self.response_id} if self.response_id else {}
        response = await self.call(self.llm.responses, "get_final_response", **request)
        if self.api == "stored":
            self.history, self.response_id = [], response.id
        else:
            self.history += response.output
        for call in (item for item in response.output if item.type == "function_call"):
            output, _ = self.run_tool(json.loads(call.arguments))
            self.history.append({"type": "function_call_output", "call_id": call.call_id, "output": output})
        return response.output_text

    async def messages(self):
        tools = [{"name": "search", "input_schema": SCHEMA}]
        request = {
            "model": CLAUDE,
            "max_tokens": 100,
            "system": SYSTEM,
            "messages": self.history,
            "tools": tools,
        }
        message = await self.call(self.llm.messages, "get_final_message", **request)
        self.history.append({"role": "assistant", "content": message.content})
        results = []
        for call in (block for block in message.content if block.type == "tool_use"):
            output, failed = self.run_tool(call.input)
            results.append(
                {"type": "tool_result", "tool_use_id": call.id, "content": output, "is_error": failed}
            )
        self.history += [{"role": "user", "content": results}] if results else []
        return "" if results else message.content[0].text
