"""The fields that the session's methods take. `schemas/avro/event.avsc` describes each one."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Literal, TypedDict

Time = datetime | str | float


class Budget(TypedDict, total=False):
    """Limits on a session. A limit of 0 is exhausted from the start."""

    deadline: Time | None
    elapsed_seconds: float | None
    max_tokens: int | None
    tokens_used: int | None
    max_tool_calls: int | None
    max_cost_usd: float | None
    max_seconds: float | None
    include_children: bool | None


class Envelope(TypedDict, total=False):
    event_id: str | None
    timestamp: Time | None
    agent_id: str | None
    trace_id: str | None
    parent_session_id: str | None
    depth: int | None
    iteration: int | None
    attributes: Mapping[str, object] | None


class SessionStarted(Envelope, total=False):
    session_id: str | None
    task: str | None
    budget: Budget | None
    scope: Sequence[str] | None
    model: str | None
    labels: Mapping[str, str] | None


class SessionEnded(Envelope, total=False):
    status: Literal["completed", "failed", "cancelled"] | None
    stop_reason: str | None
    answer: object
    duration_ms: float | None


class LlmCalled(Envelope, total=False):
    model: str | None
    provider: str | None
    capability: str | None
    request_id: str | None
    prompt_tokens: int | None
    completion_tokens: int | None
    cached_tokens: int | None
    cache_write_tokens: int | None
    cache_write_1h_tokens: int | None
    reasoning_tokens: int | None
    service_tier: str | None
    inference_geo: str | None
    web_search_requests: int | None
    context_budget: int | None
    context_truncated: bool | None
    cost_usd: float | None
    stop_reason: str | None
    response: str | None
    sub_call: bool | None
    duration_ms: float | None


class ToolInvoked(Envelope, total=False):
    params: object
    output: object
    success: bool | None
    call_id: str | None
    duration_ms: float | None
    content_hidden: bool | None


class TurnEnded(Envelope, total=False):
    turn_idx: int | None
    completed: bool | None
    iterations: int | None
    tool_error_count: int | None
    model: str | None
    duration_ms: float | None


class FeedbackReplied(Envelope, total=False):
    assessment_id: str | None
    observer_name: str | None
    reason: str | None


class ExampleOptions(TypedDict, total=False):
    top_k: int
    min_score: float
    min_match: float
    steps: Literal["first", "key"]
    continuation_limit: int
    model: str
