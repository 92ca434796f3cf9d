"""The adapter for Pydantic AI."""

from ._capability import TrimtabCapability

__all__ = ["TrimtabCapability"]
