"""Turns model and tool calls (JSON Lines) into OTLP requests, one file each, with OpenTelemetry's types."""

import hashlib
import json
import sys
from pathlib import Path

from opentelemetry.proto.collector.trace.v1.trace_service_pb2 import ExportTraceServiceRequest

calls_file, folder, spans_per_request = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])
with open(calls_file, encoding="utf-8") as lines:
    calls = [json.loads(line) for line in lines]


def attributes_of(call):
    if call["type"] == "llm_called":
        return {
            "openinference.span.kind": "LLM",
            "llm.model_name": call.get("model", "unknown"),
            "llm.token_count.prompt": call["prompt_tokens"],
            "llm.token_count.completion": call["completion_tokens"],
        }
    return {
        "openinference.span.kind": "TOOL",
        "tool.name": call["name"],
        "input.value": json.dumps(call.get("params")),
        "output.value": call["output"],
    }


for first in range(0, len(calls), spans_per_request):
    request = ExportTraceServiceRequest()
    spans = request.resource_spans.add().scope_spans.add().spans
    for index, call in enumerate(calls[first : first + spans_per_request], first + 1):
        span = spans.add(
            trace_id=hashlib.md5(call["session_id"].encode()).digest(),
            span_id=index.to_bytes(8, "big"),
            name=call["type"],
            start_time_unix_nano=call["timestamp"] * 1000 - 1_000_000,
            end_time_unix_nano=call["timestamp"] * 1000,
        )
        for key, value in {"session.id": call["session_id"], **attributes_of(call)}.items():
            field = "int_value" if isinstance(value, int) else "string_value"
            span.attributes.add(key=key, value={field: value})
    (folder / f"{first:09}.otlp").write_bytes(request.SerializeToString())
