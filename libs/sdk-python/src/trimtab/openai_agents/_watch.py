"""Follows one call of the runner: its agents, and the agents that they use as tools."""

from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache

from agents import RunConfig
from agents.items import ModelResponse
from agents.models import get_default_model
from agents.tool_context import ToolContext

from .._adapters.history import Call, Entry, History, Prompt, Reply, Result, is_claude
from .._adapters.model_call import ModelCall
from .._adapters.run import Adapter, Run
from .._clients.responses import read_item, read_reply
from .._clients.wire import advice_after, advice_within, with_placed_advice
from .._fields import LlmCalled, SessionEnded
from .._read import get, items, text
from .._session import Session, current_session
from .._usage import chat_usage, service_tier
from ._bookmarks import Bookmarks, key_of

# How the SDK words an exception for the model. Its hooks are not told of the exception itself.
TOOL_ERROR = "An error occurred while "
OUT_OF_TURNS: SessionEnded = {"status": "failed", "stop_reason": "max_iterations"}

current_watch: ContextVar["Watch | None"] = ContextVar("trimtab_watch", default=None)


@dataclass(eq=False)
class AgentRun:
    run: Run
    # The call of its parent that it answers, for an agent that is used as a tool.
    call_id: str = ""
    task: str | None = None
    context: object = None
    model_call: ModelCall | None = None
    # The agent that made its last request, and the ids of the calls that it is running.
    agent: object = None
    running: set[str] = field(default_factory=set)
    children: list["AgentRun"] = field(default_factory=list)

    def tree(self) -> list["AgentRun"]:
        """The innermost first, since some servers give a parent's and a child's calls the same id."""
        return [*(inner for child in self.children for inner in child.tree()), self]

    def awaits(self, call_id: str) -> bool:
        return any(call.call_id == call_id for call in self.run.session._calls.latest)


class Watch:
    def __init__(
        self, adapter: Adapter, bookmarks: Bookmarks, name: str, config: RunConfig, options: object
    ) -> None:
        self._name = name
        self.adapter = adapter
        self.root: AgentRun | None = None
        self.root_context: object = None
        self.is_out_of_turns = False
        self._bookmarks = bookmarks
        # Each request holds every earlier reply, and the user's store may be slow.
        self._bookmark_of = cache(bookmarks.get)
        self._config = config
        self._outer = current_session()
        self._conversation_id = text(options, "conversation_id")
        self._previous = text(options, "previous_response_id") or self._conversation_id
        self._is_stored = bool(self._previous or get(options, "auto_previous_response_id"))
        self._thread_id = text(options, "session", "session_id") or self._conversation_id or config.group_id

    @property
    def is_in_tool(self) -> bool:
        """While a tool of the run's own agent is running, any request is a sub-agent's."""
        return bool(self.root and self.root.running)

    def begin(self, history: History) -> AgentRun:
        if self.root is None:
            bookmark = self._bookmark_of(self._previous)
            name, thread_id = self._name, self._thread_id
            self.root = AgentRun(
                Run(
                    self.adapter,
                    self._outer,
                    history,
                    name=name,
                    thread_id=thread_id,
                    bookmark=bookmark,
                    hands_off=True,
                )
            )
        return self.root

    def current_session(self) -> Session | None:
        """That of the innermost agent which is running a tool."""
        if self.root is None:
            return None
        return next((one for one in self.root.tree() if one.running), self.root).run.session

    def end(self, prompt: object, ending: SessionEnded | BaseException) -> None:
        # A guardrail can end a run before its first request.
        given = [{"role": "user", "content": prompt}] if isinstance(prompt, str) else items(prompt)
        for one in (self.root or self.begin(self.read(None, given))).tree():
            if isinstance(ending, BaseException):
                one.run.fail(ending)
            else:
                one.run.end(ending | OUT_OF_TURNS if self.is_out_of_turns else ending)

    def read(self, instructions: str | None, given: Sequence[object], *, stored: bool = False) -> History:
        entries: list[Entry] = [Prompt("system", instructions)] if instructions else []
        for at, item in enumerate(given):
            entry = read_item(item, at)
            if isinstance(entry, Reply):
                entry.bookmark = self._bookmark_of(key_of(item))
            if isinstance(entry, Result):
                entry.failed |= is_error(entry.output)
            if entry:
                entries.append(entry)
        # A run that is resumed from its state does not say that the provider has its history.
        lacks_calls = {type(entry) for entry in entries} & {Reply, Result} == {Result}
        return History(entries, stored=stored or lacks_calls)

    async def advise(
        self, agent: object, instructions: str | None, given: Sequence[object]
    ) -> list[object] | None:
        """None for the first request of an agent that is used as a tool, which only its hooks can place."""
        is_root = not self.is_in_tool
        history = self.read(instructions, given, stored=self._is_stored and is_root)
        owner = self.begin(history) if is_root else self._child_that_asks(history)
        if owner is None:
            return None
        owner.model_call = owner.run.model_call()
        advice = await owner.model_call.prepare(history).wait_async()
        # The SDK knows by identity which items the provider has stored, and would send a changed one again.
        apart = history.stored or is_claude(self.model_of(agent))
        return with_placed_advice(given, advice, advice_after if apart else advice_within)

    def _child_that_asks(self, history: History) -> AgentRun | None:
        results = [entry.call_id for entry in history.unanswered if isinstance(entry, Result)]
        children = self.root.tree()[:-1] if self.root and results else []
        asking = [child for child in children if child.awaits(results[-1])]
        return next((child for child in asking if child.task == history.task), asking[0] if asking else None)

    def child_model_started(
        self, context: object, agent: object, instructions: str | None, given: Sequence[object]
    ) -> None:
        if self.root is None:
            return
        owner = self._run_of(context)
        if owner and owner.model_call:
            return
        history = self.read(instructions, given)
        if owner is None:
            call_id = text(context, "tool_call_id")
            parent = self._run_that_issued(call_id) or self.root
            adapter = self.adapter.for_child()
            run = Run(adapter, parent.run.session, history, name=text(agent, "name"), thread_id=None)
            owner = AgentRun(run, call_id, history.task, context)
            parent.children.append(owner)
        # The request has been made up already, so it is only recorded.
        owner.model_call = owner.run.model_call()
        owner.model_call.prepare(history, asks=False)

    def model_ended(self, context: object, agent: object, response: ModelResponse) -> None:
        owner = self._run_of(context)
        if owner is None or owner.model_call is None:
            return
        call, owner.model_call, owner.agent = owner.model_call, None, agent
        bookmark = call.bookmark(owner.run.conversation)
        fields: LlmCalled = {
            **chat_usage(response.raw_usage or (response.usage if response.usage.total_tokens else None)),
            "service_tier": self._tier_of(agent),
            "model": self.model_of(agent) or None,
            "request_id": response.response_id,
        }
        # After a handoff, the session's calls are another agent's.
        if text(agent, "name") != self._name and owner is self.root:
            fields["agent_id"] = text(agent, "name")
        call.finish(read_reply(response.output), fields)
        if owner is self.root:
            keys = [response.response_id, self._conversation_id, *map(key_of, response.output)]
            self._bookmarks.put(keys, bookmark)

    def tool_started(self, context: object) -> None:
        if not isinstance(context, ToolContext):
            return
        call = Call(context.tool_call_id, context.tool_name, context.tool_arguments)
        if self.root is None:
            # A run that is resumed after an approval begins with its tools.
            reply = Reply(calls=[call], bookmark=self._bookmark_of(key_of(context.tool_call)))
            self.begin(History([reply]))
        if owner := self._run_that_issued(call.call_id) or self.root:
            owner.running.add(call.call_id)
            owner.run.tools.started(call)

    def tool_ended(self, context: object, agent: object, result: object) -> None:
        call_id = text(context, "tool_call_id")
        runs = self.root.tree() if self.root else []
        owner = next(
            (one for one in runs if call_id in one.running and (one.agent is agent or one.agent is None)),
            None,
        )
        if owner is None:
            return
        owner.running.discard(call_id)
        failed = is_error(result)
        for child in [child for child in owner.children if child.call_id == call_id]:
            owner.children.remove(child)
            outcome: SessionEnded = {"status": "failed", "stop_reason": "error"}
            for inner in child.tree():
                inner.run.end(outcome if failed else {"status": "completed", "answer": result})
        owner.run.tools.returned(Result(call_id, result, failed=failed))

    def _run_of(self, context: object) -> AgentRun | None:
        if self.root is None or context is self.root_context:
            return self.root
        return next((one for one in self.root.tree() if one.context is context), None)

    def _run_that_issued(self, call_id: str) -> AgentRun | None:
        return next((one for one in self.root.tree() if one.awaits(call_id)), None) if self.root else None

    def _tier_of(self, agent: object) -> str | None:
        """The tier that was asked for, since the SDK does not pass on the one that served the call."""
        settings = (self._config.model_settings, get(agent, "model_settings"))
        asked = (
            get(own, place, "service_tier") for own in settings for place in ("extra_args", "extra_body")
        )
        return service_tier(next(filter(None, asked), None))

    def model_of(self, agent: object) -> str:
        """The SDK does not pass on the name that the server gave."""
        model = self._config.model or get(agent, "model") or get_default_model()
        name = model if isinstance(model, str) else text(model, "model")
        return name.removeprefix("litellm/").removeprefix("any-llm/").removeprefix("openai/")


def is_error(output: object) -> bool:
    return isinstance(output, str) and output.startswith(TOOL_ERROR)
