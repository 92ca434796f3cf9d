"""The adapter for the `anthropic` client."""

from typing import TypeVar

from typing_extensions import Unpack

from ._adapters.options import CallOptions
from ._clients.messages import MESSAGES
from ._clients.wrap import wrap_client
from ._session import Session

__all__ = ["wrap_anthropic"]

# The clients for the cloud platforms share no public class with `Anthropic`.
Client = TypeVar("Client")


def wrap_anthropic(client: Client, session: Session | None = None, **options: Unpack[CallOptions]) -> Client:
    """A copy of the client that records prompts, replies, tokens and tool calls, and adds advice to requests.

    It records in `session`, or else in the current one. Outside any session it is an ordinary client.
    """
    if not all(hasattr(client, name) for name in ("messages", "post", "copy")):
        raise TypeError(f"Expected a client of the anthropic package, not a {type(client).__name__}")
    return wrap_client(client, {"/v1/messages": MESSAGES}, session, options)
