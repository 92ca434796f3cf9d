from collections.abc import Iterator
from contextlib import contextmanager

from .._problems import Problem
from .._remote.channel import Channel
from .._to_json import to_text


@contextmanager
def guard(channel: Channel) -> Iterator[None]:
    """A framework's next release may bring a shape that we cannot read. That must not stop the agent."""
    try:
        yield
    except Exception as error:
        message = f"An adapter could not follow a step, and the agent goes on: {to_text(error)}"
        channel.settings.on_problem(Problem("adapter_failed", message))
