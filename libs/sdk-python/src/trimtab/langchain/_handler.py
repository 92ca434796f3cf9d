"""Follows every LangChain run of the process, and records those in which an adapter is used.

A middleware or a model cannot see its graph end with an error, such as the recursion limit. A callback
handler can, but it must be there before the graph starts. So one is registered for all runs, on import.
"""

import uuid
from collections.abc import Sequence
from contextvars import ContextVar
from uuid import UUID

from langchain_core.callbacks import BaseCallbackHandler
from langchain_core.messages import AIMessage, ToolMessage
from langchain_core.outputs import LLMResult
from langchain_core.tracers.context import register_configure_hook
from langgraph.constants import END
from langgraph.errors import GraphInterrupt, ParentCommand

from .._adapters.bookmark import METADATA_KEY
from .._adapters.guard import guard
from .._adapters.history import Call, Result
from .._adapters.run import Run
from .._fields import LlmCalled, SessionEnded
from .._outcome import INTERRUPTED, TOOL_CALLS
from .._read import get, items, text
from .._tools import elapsed_ms
from ._messages import read_reply, read_sub_calls, read_usage
from ._steps import Step, close_step, find_step, open_step

# These end a graph without an error when their limit is reached.
LIMITS: dict[str, SessionEnded] = {
    "ModelCallLimitMiddleware": {"status": "failed", "stop_reason": "max_iterations"},
    "ToolCallLimitMiddleware": {"status": "failed", "stop_reason": "usage_limit"},
}
# What `create_react_agent` puts in place of the reply that it has no steps left for.
OUT_OF_STEPS = "Sorry, need more steps to process this request."


class Handler(BaseCallbackHandler):
    # In order, and in the caller's context. Nothing here waits.
    run_inline = True

    def on_chain_start(
        self,
        serialized: object,
        inputs: object,
        *,
        run_id: UUID,
        parent_run_id: UUID | None = None,
        tags: Sequence[str] | None = None,
        metadata: object = None,
        **more: object,
    ) -> None:
        step = open_step(run_id, parent_run_id, text(more, "name"), metadata, encloses=True)
        if step.parent and any(tag.startswith("graph:step:") for tag in tags or ()):
            step.parent.is_graph = True
            step.parent.is_at_reply &= step.name.endswith(".after_model")

    def on_chain_end(self, outputs: object, *, run_id: UUID, **more: object) -> None:
        if not (step := find_step(run_id)):
            return
        close_step(step)
        for name, outcome in LIMITS.items():
            if step.name.startswith(name) and get(outputs, "jump_to") == "end":
                step.scope.outcome = outcome
        if isinstance(outputs, str) and outputs == END:
            step.scope.is_at_reply = False
        if step.run:
            with guard(step.run.adapter.channel):
                step.run.end(step.outcome or _outcome_of(step, step.run, outputs))

    def on_chain_error(self, error: BaseException, *, run_id: UUID, **more: object) -> None:
        if not (step := find_step(run_id)):
            return
        close_step(step)
        if isinstance(error, GraphInterrupt):
            step.scope.outcome = INTERRUPTED
        if step.run and isinstance(error, GraphInterrupt | ParentCommand):
            step.run.end(step.outcome or {"status": "completed", "stop_reason": "handoff"})
        elif step.run:
            step.run.fail(error)

    def on_chat_model_start(
        self,
        serialized: object,
        messages: object,
        *,
        run_id: UUID,
        parent_run_id: UUID | None = None,
        metadata: object = None,
        **more: object,
    ) -> None:
        step = open_step(run_id, parent_run_id, "", metadata, encloses=False)
        step.is_structured = get(more, "options", "ls_structured_output_format") is not None
        step.model_call = next((outer.model_call for outer in step.lineage() if outer.model_call), None)

    def on_llm_new_token(self, token: object, *, run_id: UUID, chunk: object = None, **more: object) -> None:
        # A node that adds up the chunks itself never sees the message that `on_llm_end` is given.
        if (step := find_step(run_id)) and not step.has_chunks:
            step.has_chunks = True
            _add_bookmark(step, get(chunk, "message"))

    def on_llm_end(self, response: LLMResult, *, run_id: UUID, **more: object) -> None:
        if step := find_step(run_id):
            close_step(step)
            _record_reply(step, response, {})

    def on_llm_error(self, error: BaseException, *, run_id: UUID, **more: object) -> None:
        if not (step := find_step(run_id)):
            return
        close_step(step)
        if step.model_call:
            step.model_call.fail(error)
        if step.has_chunks:
            stop_reason = "error" if isinstance(error, Exception) else "cancelled"
            _record_reply(step, more.get("response"), {"stop_reason": stop_reason})

    def on_tool_start(
        self,
        serialized: object,
        input_str: str,
        *,
        run_id: UUID,
        parent_run_id: UUID | None = None,
        **more: object,
    ) -> None:
        step = open_step(run_id, parent_run_id, text(serialized, "name"), None, encloses=True)
        arguments = input_str if more.get("inputs") is None else more["inputs"]
        step.tool_call = Call(text(more, "tool_call_id"), step.name, arguments)
        if step.scope.run:
            _start_tool(step.scope.run, step.tool_call)

    def on_tool_end(self, output: object, *, run_id: UUID, **more: object) -> None:
        if not ((step := find_step(run_id)) and (call := step.tool_call)):
            return
        close_step(step)
        # A tool may return a `Command`, whose update holds its message.
        messages = [output, *items(output, "update", "messages")]
        message = next((one for one in reversed(messages) if isinstance(one, ToolMessage)), None)

        def record(run: Run) -> None:
            _start_tool(run, call, step.started)
            failed = message is not None and message.status == "error"
            run.tools.returned(Result(call.call_id, message.content if message else output, failed=failed))

        if step.scope.run:
            record(step.scope.run)
        else:
            step.scope.defer(record)

    def on_tool_error(self, error: BaseException, *, run_id: UUID, **more: object) -> None:
        if not ((step := find_step(run_id)) and (call := step.tool_call)):
            return
        close_step(step)
        if step.scope.run and isinstance(error, GraphInterrupt):
            step.scope.run.tools.paused(call.call_id)
        elif step.scope.run:
            step.scope.run.tools.raised(call.call_id, error)


def _outcome_of(step: Step, run: Run, outputs: object) -> SessionEnded:
    """For a step that has ended without an error."""
    state = outputs if isinstance(outputs, dict) else {}
    if run.session._calls.waiting:
        if not step.is_graph:
            return TOOL_CALLS
        if any(text(message, "content") == OUT_OF_STEPS for message in items(state, "messages")[-1:]):
            return LIMITS["ModelCallLimitMiddleware"]
        # No callback tells of `interrupt_before`.
        if step.is_at_reply and get(step.metadata, "thread_id") is not None:
            return INTERRUPTED
    return {"status": "completed", "answer": state.get("structured_response") or step.answer}


def _start_tool(run: Run, call: Call, started: float | None = None) -> None:
    # A node that runs tools itself may pass the arguments alone.
    if not call.call_id:
        waiting = (one for one in run.session._calls.waiting if one.name == call.name and one.started is None)
        call.call_id = next((one.call_id for one in waiting), str(uuid.uuid4()))
    run.tools.started(call, started)


def _add_bookmark(step: Step, message: object) -> None:
    run = step.nearest_run
    if run and step.model_call and isinstance(message, AIMessage):
        message.response_metadata[METADATA_KEY] = step.model_call.bookmark(run.conversation).dump()


def _record_reply(step: Step, response: object, known: LlmCalled) -> None:
    generations = (generation for choices in items(response, "generations") for generation in items(choices))
    message = get(next(generations, None), "message")
    if not isinstance(message, AIMessage):
        return
    known["duration_ms"] = elapsed_ms(step.started)

    def record(run: Run) -> None:
        with guard(run.adapter.channel):
            reply = read_reply(message)
            reply.sub_calls = read_sub_calls(message)
            if step.model_call:
                _add_bookmark(step, message)
                step.scope.answer, step.scope.is_at_reply = reply.text or None, True
            if step.is_structured:
                # Unless the provider has run it, such a call is the answer itself.
                answered = {result.call_id for result in reply.results}
                reply.calls = [call for call in reply.calls if call.call_id in answered]
            call = step.model_call or run.model_call(sub_call=True)
            call.finish(reply, read_usage(message, step.metadata) | known)

    if run := step.nearest_run:
        record(run)
    else:
        step.scope.defer(record)
    if not known.get("stop_reason"):
        for outer in step.lineage():
            outer.model_call = None


register_configure_hook(ContextVar("trimtab_handler", default=Handler()), inheritable=True)  # noqa: B039
