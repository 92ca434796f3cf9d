"""The adapter for the `openai` client: Chat Completions and Responses."""

from typing import TypeVar

from openai import AsyncOpenAI, OpenAI
from typing_extensions import Unpack

from ._adapters.options import CallOptions
from ._clients.chat import CHAT
from ._clients.responses import RESPONSES
from ._clients.wrap import wrap_client
from ._session import Session

__all__ = ["wrap_openai"]

Client = TypeVar("Client", bound=OpenAI | AsyncOpenAI)


def wrap_openai(client: Client, session: Session | None = None, **options: Unpack[CallOptions]) -> Client:
    """A copy of the client that records prompts, replies, tokens and tool calls, and adds advice to requests.

    It records in `session`, or else in the current one. Outside any session it is an ordinary client.
    """
    if not isinstance(client, OpenAI | AsyncOpenAI):
        raise TypeError(f"Expected an OpenAI or AsyncOpenAI client, not a {type(client).__name__}")
    return wrap_client(client, {"/chat/completions": CHAT, "/responses": RESPONSES}, session, options)
