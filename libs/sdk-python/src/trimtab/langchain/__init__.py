"""The adapter for LangChain and LangGraph."""

from ._middleware import TrimtabMiddleware
from ._model import wrap_model

__all__ = ["TrimtabMiddleware", "wrap_model"]
