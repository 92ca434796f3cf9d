"""Reads a response's body as the client library does, whichever of its stream helpers the user has chosen."""

import re
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from typing import Protocol, runtime_checkable

from .._read import get, items, parse_json
from .chat import ChatAssembler
from .wire import Assembler

EVENT_END = re.compile(rb"\r\n\r\n|\n\n|\r\r")


@runtime_checkable
class HttpResponse(Protocol):
    """The part of an httpx response that every way of reading or closing it goes through."""

    iter_bytes: Callable[[], Iterator[bytes]]
    aiter_bytes: Callable[[], AsyncIterator[bytes]]
    close: Callable[[], None]
    aclose: Callable[[], Awaitable[None]]


# Is given the response's JSON so far, and what went wrong if anything did. Only its first call counts.
Finish = Callable[[object, object], None]


class Reader(Protocol):
    def feed(self, chunk: bytes) -> bytes:
        """Gives the bytes to pass on."""

    def end(self, error: object = None) -> bytes:
        """Gives the bytes that were held back."""


class JsonReader:
    def __init__(self, finish: Finish) -> None:
        self._finish = finish
        self._content = bytearray()

    def feed(self, chunk: bytes) -> bytes:
        self._content += chunk
        return chunk

    def end(self, error: object = None) -> bytes:
        self._finish(parse_json(bytes(self._content)), error)
        return b""


class EventReader:
    """For server-sent events. A reply is recorded before its last event is passed on."""

    def __init__(self, assembler: Assembler, finish: Finish, *, hides_usage: bool, one_choice: bool) -> None:
        self._assembler = assembler
        self._finish = finish
        self._hides_usage = hides_usage
        self._one_choice = one_choice
        self._partial = bytearray()
        self._held = bytearray()
        self._is_done = False

    def feed(self, chunk: bytes) -> bytes:
        start, searched = 0, max(0, len(self._partial) - 3)
        self._partial += chunk
        for end in [match.end() for match in EVENT_END.finditer(self._partial, searched)]:
            self._take(bytes(self._partial[start:end]))
            start = end
        del self._partial[:start]
        return b"" if self._awaits_usage else self._release()

    def end(self, error: object = None) -> bytes:
        self._take(bytes(self._partial))
        self._partial.clear()
        self._finish(self._assembler.response, error)
        return self._release()

    @property
    def _awaits_usage(self) -> bool:
        """Many loops stop reading at `finish_reason`, so that chunk waits for the counts that follow it."""
        has_finished = isinstance(self._assembler, ChatAssembler) and bool(self._assembler.finish_reason)
        return has_finished and self._one_choice and not self._is_done

    def _release(self) -> bytes:
        passed, self._held = bytes(self._held), bytearray()
        return passed

    def _take(self, raw: bytes) -> None:
        data = b"\n".join(line[5:] for line in raw.splitlines() if line.startswith(b"data:")).strip()
        event = parse_json(data)
        error = get(event, "error") or (event if get(event, "type") == "error" else None)
        if self._assembler.add(event) or error or data == b"[DONE]":
            self._is_done = True
            self._finish(self._assembler.response, error)
        # The user has not asked for this chunk, and `chunk.choices[0]` would fail on it.
        if not (self._hides_usage and get(event, "usage") and not items(event, "choices")):
            self._held += raw


def tap(response: HttpResponse, reader: Reader) -> None:
    read, read_async = response.iter_bytes, response.aiter_bytes
    close, close_async = response.close, response.aclose
    # httpx closes a response itself at the body's end, before it gives the last bytes.
    is_reading = False

    def iter_bytes(*args: object, **kwargs: object) -> Iterator[bytes]:
        nonlocal is_reading
        is_reading = True
        try:
            for chunk in read(*args, **kwargs):
                if passed := reader.feed(chunk):
                    is_reading = False
                    yield passed
                    is_reading = True
        except BaseException as error:
            reader.end(error)
            raise
        if rest := reader.end():
            yield rest

    async def aiter_bytes(*args: object, **kwargs: object) -> AsyncIterator[bytes]:
        nonlocal is_reading
        is_reading = True
        try:
            async for chunk in read_async(*args, **kwargs):
                if passed := reader.feed(chunk):
                    is_reading = False
                    yield passed
                    is_reading = True
        except BaseException as error:
            reader.end(error)
            raise
        if rest := reader.end():
            yield rest

    def closed() -> None:
        if not is_reading:
            reader.end()
        close()

    async def closed_async() -> None:
        if not is_reading:
            reader.end()
        await close_async()

    response.iter_bytes, response.aiter_bytes = iter_bytes, aiter_bytes
    response.close, response.aclose = closed, closed_async
