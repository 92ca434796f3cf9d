"""Wraps a function of any kind, so that each call can be recorded when it ends."""

import functools
import inspect
from collections import deque
from collections.abc import AsyncGenerator, Awaitable, Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import ParamSpec, TypeVar, cast

Params = ParamSpec("Params")
Result = TypeVar("Result")

MAX_YIELDS = 1000

Settle = Callable[[object, BaseException | None], None]
# Is given a call's arguments by name. Gives what to tell of its result or error, or None to pass it over.
Begin = Callable[[Callable[[], Mapping[str, object]]], Settle | None]


@dataclass
class _Outcome:
    value: object = None


@contextmanager
def _settling(settle: Settle | None) -> Iterator[_Outcome]:
    outcome, failure = _Outcome(), None
    try:
        yield outcome
    except GeneratorExit:
        raise
    except BaseException as error:
        failure = error
        raise
    finally:
        if settle:
            settle(outcome.value, failure)


def watched(function: Callable[Params, Result], begin: Begin) -> Callable[Params, Result]:
    """A function of the same kind and signature, since frameworks look at both.

    A generator's result is the list of its last yields.
    """
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        signature = None

    def start(args: tuple[object, ...], kwargs: Mapping[str, object]) -> Settle | None:
        return begin(lambda: _arguments(signature, args, kwargs))

    def call(*args: Params.args, **kwargs: Params.kwargs) -> object:
        settle = start(args, kwargs)
        try:
            result = function(*args, **kwargs)
        except BaseException:
            with _settling(settle):
                raise
        # As from a lambda, or from another decorator around an async function.
        if inspect.iscoroutine(result):
            return _await(result, settle)
        if settle:
            settle(result, None)
        return result

    async def call_async(*args: Params.args, **kwargs: Params.kwargs) -> object:
        with _settling(start(args, kwargs)) as outcome:
            outcome.value = await cast(Awaitable[object], function(*args, **kwargs))
            return outcome.value

    def generate(*args: Params.args, **kwargs: Params.kwargs) -> Generator[object, object, object]:
        with _settling(start(args, kwargs)) as outcome:
            outcome.value = yields = deque[object](maxlen=MAX_YIELDS)
            source = cast(Generator[object, object, object], function(*args, **kwargs))
            try:
                value = next(source)
                while True:
                    yields.append(value)
                    try:
                        sent = yield value
                    except Exception as error:
                        value = source.throw(error)
                    else:
                        value = source.send(sent)
            except StopIteration as stop:
                return stop.value
            finally:
                source.close()

    async def generate_async(*args: Params.args, **kwargs: Params.kwargs) -> AsyncGenerator[object, object]:
        with _settling(start(args, kwargs)) as outcome:
            outcome.value = yields = deque[object](maxlen=MAX_YIELDS)
            source = cast(AsyncGenerator[object, object], function(*args, **kwargs))
            try:
                value = await anext(source)
                while True:
                    yields.append(value)
                    try:
                        sent = yield value
                    except Exception as error:
                        value = await source.athrow(error)
                    else:
                        value = await source.asend(sent)
            except StopAsyncIteration:
                return
            finally:
                await source.aclose()

    wrapper: Callable[Params, object] = call
    if inspect.iscoroutinefunction(function):
        wrapper = call_async
    elif inspect.isgeneratorfunction(function):
        wrapper = generate
    elif inspect.isasyncgenfunction(function):
        wrapper = generate_async
    return cast(Callable[Params, Result], functools.wraps(function)(wrapper))


async def _await(work: Awaitable[object], settle: Settle | None) -> object:
    with _settling(settle) as outcome:
        outcome.value = await work
        return outcome.value


def _arguments(
    signature: inspect.Signature | None, args: tuple[object, ...], kwargs: Mapping[str, object]
) -> Mapping[str, object]:
    """By name, so that a call looks the same however its arguments were passed."""
    unnamed = {"args": args, **kwargs} if args else kwargs
    if signature is None:
        return unnamed
    try:
        bound = signature.bind(*args, **kwargs).arguments
    except TypeError:
        return unnamed
    named: dict[str, object] = {}
    for name, value in bound.items():
        if signature.parameters[name].kind is inspect.Parameter.VAR_KEYWORD:
            named.update(value)
        elif name not in ("self", "cls"):
            named[name] = value
    return named
