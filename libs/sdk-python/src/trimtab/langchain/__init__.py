"""The adapter for LangChain and LangGraph."""

from ._middleware import TrimtabMiddleware
from ._model import with_trimtab

__all__ = ["TrimtabMiddleware", "with_trimtab"]
