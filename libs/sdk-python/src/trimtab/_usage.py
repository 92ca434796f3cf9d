"""Reads what a model call used, by the same rules as the server's file readers."""

import re
from collections.abc import Iterable, Sequence

from ._fields import LlmCalled
from ._read import amount, count, get, items, text

STANDARD_TIERS = {"", "standard", "standard_only", "default", "auto", "on_demand", "unspecified"}
TIER_PREFIX = re.compile(r"^(?:on_demand|service_tier|traffic_type)_")
BEDROCK_NAME = re.compile(r"(?:^|[./])anthropic\.")


def service_tier(*values: object) -> str | None:
    """The first tier that is not the standard one. An unknown name is kept, and so goes unpriced."""
    names = (TIER_PREFIX.sub("", value.strip().lower()) for value in values if isinstance(value, str))
    return next((name for name in names if name not in STANDARD_TIERS), None)


def billed_model(served: str, requested: str) -> str:
    """Bedrock answers with Anthropic's name for a model, but its own name decides the price."""
    return requested if not served or (served in requested and BEDROCK_NAME.search(requested)) else served


def with_thinking(call: LlmCalled, total: int | None) -> LlmCalled:
    """Gemini and Grok leave thinking out of the completion tokens, so it shows in the total alone."""
    prompt, completion = call.get("prompt_tokens"), call.get("completion_tokens")
    if not prompt or completion is None or total is None:
        return call
    missing, stated = total - prompt - completion, call.get("reasoning_tokens")
    cache = (call.get("cached_tokens") or 0) + (call.get("cache_write_tokens") or 0)
    if missing <= 0 or missing == cache or (stated and stated != missing):
        return call
    return {**call, "completion_tokens": completion + missing, "reasoning_tokens": missing}


def chat_usage(usage: object) -> LlmCalled:
    """Of a chat completion or a response, as OpenAI and the gateways that imitate it write it."""
    is_chat = get(usage, "prompt_tokens") is not None
    prompt, completion = ("prompt", "completion") if is_chat else ("input", "output")
    inputs = get(usage, f"{prompt}_tokens_details")
    call: LlmCalled = {
        "prompt_tokens": count(usage, f"{prompt}_tokens"),
        "completion_tokens": count(usage, f"{completion}_tokens"),
        "cached_tokens": count(inputs, "cached_tokens"),
        "cache_write_tokens": count(usage, "cache_creation_input_tokens")
        or count(inputs, "cache_write_tokens"),
        "cache_write_1h_tokens": count(inputs, "cache_creation_token_details", "ephemeral_1h_input_tokens")
        or None,
        "reasoning_tokens": count(usage, f"{completion}_tokens_details", "reasoning_tokens"),
        "cost_usd": amount(usage, "cost"),
    }
    return with_thinking(call, count(usage, "total_tokens"))


def anthropic_usage(usage: object) -> LlmCalled:
    """What the model that answered used."""
    stated, summed = _tokens([usage]), _tokens(_split_iterations(usage)[0])
    # Of several passes, the top level may have only the first one's input or split of cache writes.
    fuller = max(stated, summed, key=lambda call: call["prompt_tokens"] or 0)
    for_an_hour = max(call["cache_write_1h_tokens"] or 0 for call in (stated, summed))
    return {
        **fuller,
        "cache_write_1h_tokens": for_an_hour or None,
        "completion_tokens": stated["completion_tokens"],
        "reasoning_tokens": count(usage, "output_tokens_details", "thinking_tokens"),
        "service_tier": service_tier(get(usage, "speed"), get(usage, "service_tier")),
        "inference_geo": inference_geo(usage),
        "web_search_requests": count(usage, "server_tool_use", "web_search_requests") or None,
    }


def anthropic_sub_calls(usage: object) -> list[LlmCalled]:
    """The other calls that a reply was billed for: an advisor, a compaction, a model that declined."""
    calls: list[LlmCalled] = []
    for part in _split_iterations(usage)[1]:
        # An advisor runs at the standard speed, whatever the reply's.
        speed = get(part if text(part, "type") == "advisor_message" else usage, "speed")
        call: LlmCalled = {
            **_tokens([part]),
            "service_tier": service_tier(speed, get(usage, "service_tier")),
            "inference_geo": inference_geo(usage),
        }
        if model := text(part, "model"):
            call["model"] = model
        calls.append(call)
    return calls


def inference_geo(holder: object) -> str | None:
    geo = text(holder, "inference_geo")
    return None if geo in ("", "global", "not_available") else geo


def _sum(counts: Iterable[int | None]) -> int | None:
    known = [number for number in counts if number is not None]
    return sum(known) if known else None


def _tokens(parts: Sequence[object]) -> LlmCalled:
    """Anthropic's input count leaves out what was read from or written to the cache."""

    def total(*path: str) -> int | None:
        return _sum(count(part, *path) for part in parts)

    read, written = total("cache_read_input_tokens"), total("cache_creation_input_tokens")
    for_an_hour = total("cache_creation", "ephemeral_1h_input_tokens")
    return {
        "prompt_tokens": _sum([total("input_tokens"), read, written]),
        "completion_tokens": total("output_tokens"),
        "cached_tokens": read,
        "cache_write_tokens": written,
        "cache_write_1h_tokens": min(for_an_hour or 0, written or 0) or None,
    }


def _split_iterations(usage: object) -> tuple[list[object], list[object]]:
    """The passes of the model that answered, and those that the top-level counts leave out."""
    passes = items(usage, "iterations")
    fallback = next((part for part in passes if text(part, "type") == "fallback_message"), None)
    own: list[object] = []
    others: list[object] = []
    for part in passes:
        is_message = text(part, "type") == "message"
        declined = is_message and fallback is not None and get(part, "model") != get(fallback, "model")
        if part is fallback or (is_message and not declined):
            own.append(part)
        # A model that declines before it writes anything is not billed.
        elif not declined or count(part, "output_tokens"):
            others.append(part)
    return own, others
