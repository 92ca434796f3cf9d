from collections.abc import Iterable, Mapping

from .._adapters.guard import guard
from .._adapters.history import Entry, History, Reply, Result
from .._adapters.model_call import ModelCall
from .._adapters.options import CallOptions
from .._fields import LlmCalled
from .._pending import Pending, ready
from .._read import count, get, items, text
from .._session import Session
from .._to_json import to_text
from .._usage import billed_model
from .chat import CHAT
from .tap import EventReader, HttpResponse, JsonReader, Reader, tap
from .wire import Body, Wire, with_placed_advice


class Exchange:
    """One request of a client library, and its response."""

    def __init__(self, session: Session, options: CallOptions, wire: Wire, body: Body, provider: str) -> None:
        self._session = session
        self._options = options
        self._wire = wire
        self._provider = provider
        self._call = ModelCall(session, options)
        self._is_finished = False
        given = body.get(wire.field)
        if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
            # An iterator can be read only once.
            body = {**body, wire.field: list(given)}
        self.body = body

    def prepare(self) -> Pending[None]:
        """Records what is new in the request, and adds the advice to `body`."""
        with guard(self._session._channel):
            wire, given = self._wire, self.body.get(self._wire.field)
            messages = [{"role": "user", "content": given}] if isinstance(given, str) else items(given)
            entries = list(wire.read_request(self.body, messages))
            if self._ends_with_prefill(entries):
                entries.pop()
            history = History(entries, stored=wire.is_stored(self.body))
            if self._is_sub_call(history):
                self._call = ModelCall(self._session, self._options, sub_call=True)
                return ready(None)

            def place(advice: Mapping[int, str]) -> None:
                if advice:
                    self.body = {
                        **self.body,
                        wire.field: with_placed_advice(messages, advice, wire.add_advice),
                    }

            return self._call.prepare(history).then(place)
        return ready(None)

    def _ends_with_prefill(self, entries: list[Entry]) -> bool:
        """A closing assistant message is the user's own, unless it is the model's unfinished reply."""
        last = entries[-1] if entries else None
        return isinstance(last, Reply) and not last.calls and last.text != self._session._last_reply

    def _is_sub_call(self, history: History) -> bool:
        """A request that a tool makes: it has no past, and does not offer the tools that are running."""
        if self._session._in_run:
            return True
        waiting = {call.name for call in self._session._calls.waiting}
        tools = items(self.body, "tools")
        offered = {text(get(tool, "function") or get(tool, "custom") or tool, "name") for tool in tools}
        has_past = history.stored or any(isinstance(entry, Reply | Result) for entry in history.entries)
        return bool(waiting) and not has_past and waiting.isdisjoint(offered)

    def with_usage(self) -> Body | None:
        """The request, asking for token counts, if it is a Chat Completions stream that does not say."""
        if self._wire is not CHAT or self.body.get("stream") is not True:
            return None
        options = self.body.get("stream_options")
        if get(options, "include_usage") is not None:
            return None
        return {
            **self.body,
            "stream_options": {**(options if isinstance(options, Mapping) else {}), "include_usage": True},
        }

    def fail(self, error: BaseException) -> None:
        self._call.fail(error)

    def finish(self, response: object, error: object = None) -> None:
        """`error` is an exception, or the JSON of an error that came inside a stream."""
        if self._is_finished:
            return
        self._is_finished = True
        with guard(self._session._channel):
            reply, fields = self._wire.read_response(response)
            if error is not None and not isinstance(error, BaseException):
                error = Exception(to_text(error))
            if isinstance(error, Exception):
                self.fail(error)
            known: LlmCalled = {
                "provider": self._provider or None,
                "model": billed_model(fields.get("model") or "", text(self.body, "model")) or None,
            }
            if self.body.get("stream") is True and not fields.get("stop_reason"):
                known["stop_reason"] = "error" if isinstance(error, Exception) else "cancelled"
            self._call.finish(reply, fields | known)

    def follow(self, result: object, *, hides_usage: bool) -> None:
        """The result is the parsed reply, a stream, or a raw response that may not have been read yet."""
        with guard(self._session._channel):
            response = get(result, "http_response") or get(result, "response")
            if not isinstance(response, HttpResponse):
                self.finish(result)
            elif get(response, "is_closed"):
                content = get(response, "content")
                reader = self._reader(hides_usage)
                reader.feed(content if isinstance(content, bytes) else b"")
                reader.end()
            elif "amazon" in text(response, "headers", "content-type"):
                # Bedrock's streams are not server-sent events.
                self.finish({"stop_reason": "unknown"})
            else:
                tap(response, self._reader(hides_usage))

    def _reader(self, hides_usage: bool) -> Reader:
        def finish(response: object, error: object) -> None:
            self._session._unfinished.discard(reader.end)
            self.finish(response, error)

        reader: Reader
        if self.body.get("stream") is True:
            one_choice = (count(self.body, "n") or 1) == 1
            reader = EventReader(
                self._wire.assembler(), finish, hides_usage=hides_usage, one_choice=one_choice
            )
        else:
            reader = JsonReader(finish)
        self._session._unfinished.add(reader.end)
        return reader
