import asyncio
import inspect
from collections.abc import Awaitable, Callable, Iterator, MutableMapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar, cast

from agents import (
    Agent,
    MaxTurnsExceeded,
    RunConfig,
    RunHooks,
    Runner,
    RunResult,
    RunResultStreaming,
    RunState,
    TResponseInputItem,
)
from agents.run import CallModelData, ModelInputData
from agents.run import RunOptions as RunnerOptions
from typing_extensions import Unpack

from .._adapters.guard import guard
from .._adapters.options import RunOptions
from .._adapters.run import Adapter
from .._client import Trimtab
from .._fields import SessionEnded
from .._outcome import CANCELLED, INTERRUPTED
from .._session import as_current
from ._before_stop import advice_on, continuation
from ._bookmarks import Bookmarks
from ._hooks import WatchingAgentHooks, WatchingRunHooks
from ._watch import Watch, current_watch

Context = TypeVar("Context")
Given = TypeVar("Given")
Handled = TypeVar("Handled")
Input = str | list[TResponseInputItem] | RunState[Context, Agent[Context]]
OwnFilter = Callable[[CallModelData[object]], ModelInputData | Awaitable[ModelInputData]]


class TrimtabRunner:
    """Stands in for the SDK's `Runner`, with the same arguments. It records each run, and adds advice."""

    def __init__(
        self,
        trimtab: Trimtab | None = None,
        *,
        bookmarks: MutableMapping[str, str] | None = None,
        before_stop: bool = False,
        **options: Unpack[RunOptions],
    ) -> None:
        """`bookmarks` is a lasting store, for conversations that go on in another process.

        With `before_stop`, an answer that Verification objects to is sent back, once a run.
        """
        self._before_stop = before_stop
        self._adapter = Adapter(trimtab, options)
        self._bookmarks = Bookmarks(bookmarks)

    async def run(
        self, starting_agent: Agent[Context], input: Input[Context], **options: Unpack[RunnerOptions[Context]]
    ) -> RunResult:
        with self._watching(starting_agent, input, options) as watch:
            result = await Runner.run(starting_agent, input, **options)
            if self._before_stop and (advice := await advice_on(watch, result).wait_async()):
                again, options = continuation(result, advice, options)
                result = await Runner.run(result.last_agent, again, **options)
        _end(watch, input, _outcome_of(result))
        return result

    def run_sync(
        self, starting_agent: Agent[Context], input: Input[Context], **options: Unpack[RunnerOptions[Context]]
    ) -> RunResult:
        with self._watching(starting_agent, input, options) as watch:
            result = Runner.run_sync(starting_agent, input, **options)
            if self._before_stop and (advice := advice_on(watch, result).wait()):
                again, options = continuation(result, advice, options)
                result = Runner.run_sync(result.last_agent, again, **options)
        _end(watch, input, _outcome_of(result))
        return result

    def run_streamed(
        self, starting_agent: Agent[Context], input: Input[Context], **options: Unpack[RunnerOptions[Context]]
    ) -> RunResultStreaming:
        if self._before_stop:
            raise ValueError(
                "A streamed run cannot be sent back once it has answered. "
                "Use run or run_sync, or a TrimtabRunner without before_stop"
            )
        with self._watching(starting_agent, input, options) as watch:
            result = Runner.run_streamed(starting_agent, input, **options)
        if result.run_loop_task:
            result.run_loop_task.add_done_callback(lambda task: _end(watch, input, _ending_of(result, task)))
        return result

    @contextmanager
    def _watching(
        self, agent: Agent[Context], prompt: object, options: RunnerOptions[Context]
    ) -> Iterator[Watch]:
        """Adds the hooks and the filter to the options, beside any that the user gave."""
        given = options.get("run_config") or {}
        config = given if isinstance(given, RunConfig) else RunConfig(**given)
        watch = Watch(self._adapter, self._bookmarks, agent.name, config, options)
        hooks = WatchingRunHooks(watch, cast(RunHooks[object] | None, options.get("hooks")))
        options["hooks"] = cast(RunHooks[Context], hooks)
        options["run_config"] = replace(config, call_model_input_filter=_Filter(watch, config))
        if (handlers := options.get("error_handlers")) and "max_turns" in handlers:
            options["error_handlers"] = {**handlers, "max_turns": _noting_limit(watch, handlers["max_turns"])}
        token = current_watch.set(watch)
        try:
            with as_current(watch.current_session):
                yield watch
        except BaseException as error:
            _end(watch, prompt, error)
            raise
        finally:
            current_watch.reset(token)


class _Filter:
    def __init__(self, watch: Watch, config: RunConfig) -> None:
        self._watch = watch
        own = config.call_model_input_filter
        # A tool may hand its run's config to a run of its own.
        self._own: OwnFilter | None = own._own if isinstance(own, _Filter) else own

    async def __call__(self, data: CallModelData[object]) -> ModelInputData:
        filtered = self._own(data) if self._own else data.model_data
        request = await filtered if inspect.isawaitable(filtered) else filtered
        with guard(self._watch.adapter.channel):
            if self._watch.is_in_tool and not isinstance(data.agent.hooks, WatchingAgentHooks):
                data.agent.hooks = WatchingAgentHooks(data.agent.hooks)
            advised = await self._watch.advise(data.agent, request.instructions, request.input)
            if advised is not None:
                return ModelInputData(cast(list[TResponseInputItem], advised), request.instructions)
        return request


def _noting_limit(watch: Watch, handler: Callable[[Given], Handled]) -> Callable[[Given], Handled]:
    """The user's handler gives the run an answer, but it is still the limit that has ended it."""

    def note(given: Given) -> Handled:
        watch.is_out_of_turns = True
        return handler(given)

    return note


def _end(watch: Watch, prompt: object, ending: SessionEnded | BaseException) -> None:
    with guard(watch.adapter.channel):
        watch.end(prompt, ending)


def _outcome_of(result: RunResult | RunResultStreaming) -> SessionEnded:
    return INTERRUPTED if result.interruptions else {"status": "completed", "answer": result.final_output}


def _ending_of(result: RunResultStreaming, task: asyncio.Task[object]) -> SessionEnded | BaseException:
    if task.cancelled():
        return asyncio.CancelledError()
    if error := task.exception():
        return error
    if result.final_output is not None or result.interruptions:
        return _outcome_of(result)
    # The loop ends quietly at its limit, and the exception is made for whoever reads the stream.
    if result.max_turns is not None and result.current_turn > result.max_turns:
        return MaxTurnsExceeded(f"Max turns ({result.max_turns}) exceeded")
    return CANCELLED
