"""The adapter for LangChain and LangGraph."""

from ._before_stop import BeforeStopMiddleware
from ._middleware import TrimtabMiddleware
from ._model import wrap_model

__all__ = ["BeforeStopMiddleware", "TrimtabMiddleware", "wrap_model"]
