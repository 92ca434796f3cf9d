"""The adapter for the OpenAI Agents SDK."""

from ._runner import TrimtabRunner

__all__ = ["TrimtabRunner"]
