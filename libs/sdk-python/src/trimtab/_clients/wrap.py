"""Makes a client that is watched. Both libraries send every call through the client's public `post`."""

import inspect
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from typing import Protocol, TypeVar, cast

from .._adapters.options import CallOptions, check_options
from .._read import count, get, text
from .._session import Session, current_session
from .exchange import Exchange
from .wire import Wire

Client = TypeVar("Client")

# The hosts whose prices are known by these names. Any other server's calls are priced by their model alone.
PROVIDERS = {"api.openai.com": "openai", "api.anthropic.com": "anthropic"}


class Post(Protocol):
    def __call__(self, client: object, path: str, /, **request: object) -> object: ...


class Copyable(Protocol):
    def copy(self) -> "Copyable": ...


@dataclass
class Watcher:
    wires: Mapping[str, Wire]
    session: Session | None
    options: CallOptions
    # False once the server has refused `stream_options`, as Mistral's do.
    asks_for_usage: bool = True

    def open(self, client: object, path: str, request: Mapping[str, object]) -> Exchange | None:
        """None for a request that is to pass untouched."""
        wire, body = self.wires.get(path.partition("?")[0]), request.get("body")
        session = self.session or current_session()
        if not (wire and session and session._channel.settings.enabled and isinstance(body, Mapping)):
            return None
        # A framework that was given this client records its own calls. Those of its tools are sub-calls.
        if session._in_run and not session._calls.begun:
            return None
        return Exchange(
            session, self.options, wire, body, PROVIDERS.get(text(client, "base_url", "host"), "")
        )

    def refuses_usage(self, error: Exception) -> bool:
        named = "stream_options" in str(error) or "include_usage" in str(error)
        if named and count(error, "status_code") in (400, 422):
            self.asks_for_usage = False
            return True
        return False


def _with_parser(request: Mapping[str, object], exchange: Exchange) -> Mapping[str, object]:
    """`parse()` raises on a reply that does not fit its schema, whose tokens were spent all the same."""
    options, parse = request.get("options"), get(request, "options", "post_parser")
    if not (isinstance(options, Mapping) and callable(parse)) or request.get("stream"):
        return request

    def record_and_parse(response: object) -> object:
        exchange.finish(response)
        return parse(response)

    return {**request, "options": {**options, "post_parser": record_and_parse}}


def _watched_post(post: Post, watcher: Watcher) -> Callable[[object, str], object]:
    def watched(client: object, path: str, **request: object) -> object:
        exchange = watcher.open(client, path, request)
        if exchange is None:
            return post(client, path, **request)
        exchange.prepare().wait()

        def send(body: object, *, hides_usage: bool) -> object:
            result = post(client, path, **{**_with_parser(request, exchange), "body": body})
            exchange.follow(result, hides_usage=hides_usage)
            return result

        try:
            if watcher.asks_for_usage and (body := exchange.with_usage()):
                try:
                    return send(body, hides_usage=True)
                except Exception as error:
                    if not watcher.refuses_usage(error):
                        raise
            return send(exchange.body, hides_usage=False)
        except Exception as error:
            exchange.fail(error)
            raise

    return watched


def _watched_post_async(post: Post, watcher: Watcher) -> Callable[[object, str], object]:
    async def watched(client: object, path: str, **request: object) -> object:
        exchange = watcher.open(client, path, request)
        if exchange is None:
            return await cast(Awaitable[object], post(client, path, **request))
        await exchange.prepare().wait_async()

        async def send(body: object, *, hides_usage: bool) -> object:
            sending = post(client, path, **{**_with_parser(request, exchange), "body": body})
            result = await cast(Awaitable[object], sending)
            exchange.follow(result, hides_usage=hides_usage)
            return result

        try:
            if watcher.asks_for_usage and (body := exchange.with_usage()):
                try:
                    return await send(body, hides_usage=True)
                except Exception as error:
                    if not watcher.refuses_usage(error):
                        raise
            return await send(exchange.body, hides_usage=False)
        except Exception as error:
            exchange.fail(error)
            raise

    return watched


def wrap_client(
    client: Client, wires: Mapping[str, Wire], session: Session | None, options: CallOptions
) -> Client:
    """A copy whose class is a subclass of the client's, so that `with_options` and `copy` are watched too."""
    check_options(options, CallOptions.__optional_keys__)
    if not isinstance(session, Session | None):
        raise TypeError(
            f"Expected a Session, not a {type(session).__name__}. Leave it out for the current one"
        )
    # A client that is watched already would record everything twice.
    base: type = getattr(client, "_trimtab_base", type(client))
    post = cast(Post, getattr(base, "post", None))
    watch = _watched_post_async if inspect.iscoroutinefunction(post) else _watched_post
    members = {"post": watch(post, Watcher(wires, session, options)), "_trimtab_base": base}
    template = cast(Copyable, client).copy()
    template.__class__ = type(base.__name__, (base,), {**members, "__module__": base.__module__})
    # Built anew, since a client's resources keep the `post` that it had when they were made.
    return cast(Client, template.copy())
