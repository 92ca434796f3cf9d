import os
import weakref
from collections.abc import Mapping
from dataclasses import replace

from .._examples import Example, examples_request, read_examples
from .._fields import ExampleOptions
from .._pending import Pending, in_background, ready
from .._problems import Problem
from .._settings import DEFAULT_PROJECT, DEFAULT_URL, Settings
from .._to_event import to_event
from .._to_json import to_text
from .api import Api
from .feedback import Answer, Feedback
from .outbox import Outbox
from .sender import Sender


class Channel:
    """One client's link to the server. No method raises: trouble goes to `on_problem`."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        # The URL of a client that is turned off has not been checked.
        self._api = Api(settings if settings.enabled else replace(settings, url=DEFAULT_URL))
        self._outbox = Outbox(self._api, settings)
        self._sender = Sender(self._outbox)
        self._feedback = Feedback(self._api, self._outbox, settings)
        _channels.add(self)

    def record(self, fields: Mapping[str, object]) -> None:
        if not self.settings.enabled:
            return
        try:
            event = to_event(fields)
            if self.settings.project != DEFAULT_PROJECT:
                event.setdefault("project", self.settings.project)
            self._outbox.add(event)
        except Exception as error:
            self.settings.on_problem(Problem("invalid_event", f"An event was not recorded: {to_text(error)}"))
        self._sender.wake()

    def feedback(
        self, session_id: str, since: str | None = None, before_stop: str | None = None
    ) -> Pending[Answer | None]:
        return self._feedback.ask(session_id, since, before_stop) if self.settings.enabled else ready(None)

    def examples(
        self, prompt: str, session_id: str, turn_idx: int, options: ExampleOptions
    ) -> Pending[list[Example]]:
        if not self.settings.enabled:
            return ready([])
        seconds = self.settings.context_timeout_ms / 1000

        def fetch() -> list[Example]:
            body = examples_request(prompt, session_id, turn_idx, options)
            return read_examples(self._api.request("/v1/examples", 200, body, seconds))

        def settle(outcome: list[Example] | Exception) -> list[Example]:
            if not isinstance(outcome, Exception):
                return outcome
            self.settings.on_problem(Problem("unavailable", f"no examples: {outcome}"))
            return []

        return in_background(fetch, seconds).then(settle)

    def flush(self) -> bool:
        return self._sender.flush(self.settings.flush_timeout_ms / 1000)

    def close(self) -> bool:
        self._outbox.closed = True
        flushed = self.flush()
        self._outbox.abandon()
        self._api.close()
        return flushed

    def after_fork(self) -> None:
        """The child has none of its parent's threads, and must not share its connections or events."""
        self._api.close()
        self._outbox.reset()
        self._sender.running = False
        self._feedback.stalled = None


_channels: weakref.WeakSet[Channel] = weakref.WeakSet()


def _after_fork() -> None:
    for channel in _channels:
        channel.after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
