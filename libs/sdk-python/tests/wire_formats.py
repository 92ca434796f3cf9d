"""One reply in each API's format: whole, and as the events of a stream."""

import json


def halves(text):
    return [text[: len(text) // 2], text[len(text) // 2 :]] if text else []


def chat(body, step, calls, tokens, serial):
    prompt = tokens["uncached"] + tokens["read"]
    usage = {
        "prompt_tokens": prompt,
        "completion_tokens": tokens["output"],
        "total_tokens": prompt + tokens["output"],
        "prompt_tokens_details": {"cached_tokens": tokens["read"]},
        "completion_tokens_details": {"reasoning_tokens": 5},
        **step.usage,
    }
    head = {"id": f"chatcmpl-{serial}", "created": 1, "model": body["model"], **step.head}
    reason = "tool_calls" if calls else "stop"
    message = {"role": "assistant", "content": step.text or None}
    deltas = [{"role": "assistant"}, *({"content": half} for half in halves(step.text))]
    for index, (call_id, name, arguments) in enumerate(calls):
        call = {
            "id": call_id,
            "type": "function",
            "function": {"name": name, "arguments": json.dumps(arguments)},
        }
        message.setdefault("tool_calls", []).append(call)
        deltas.append({"tool_calls": [{**call, "index": index, "function": {"name": name, "arguments": ""}}]})
        for half in halves(json.dumps(arguments)):
            deltas.append({"tool_calls": [{"index": index, "function": {"arguments": half}}]})
    chunk = {**head, "object": "chat.completion.chunk"}
    events = [{**chunk, "choices": [{"index": 0, "delta": delta, "finish_reason": None}]} for delta in deltas]
    events.append({**chunk, "choices": [{"index": 0, "delta": {}, "finish_reason": reason}]})
    if (body.get("stream_options") or {}).get("include_usage"):
        events.append({**chunk, "choices": [], "usage": usage})
    choice = {"index": 0, "message": message, "finish_reason": reason}
    return {**head, "object": "chat.completion", "choices": [choice], "usage": usage}, [*events, "[DONE]"]


def responses(body, step, calls, tokens, serial):
    prompt = tokens["uncached"] + tokens["read"]
    usage = {
        "input_tokens": prompt,
        "output_tokens": tokens["output"],
        "total_tokens": prompt + tokens["output"],
        "input_tokens_details": {"cached_tokens": tokens["read"], "cache_write_tokens": 0},
        "output_tokens_details": {"reasoning_tokens": 5},
    }
    head = {
        "id": f"resp_{serial}",
        "object": "response",
        "created_at": 1,
        "model": body["model"],
        "output": [],
    }
    head |= {"parallel_tool_calls": True, "tool_choice": "auto", "tools": [], **step.head}
    output = list(step.extra)
    if step.text:
        part = {"type": "output_text", "text": step.text, "annotations": []}
        output.append({"type": "message", "id": f"msg_{serial}", "role": "assistant", "content": [part]})
    for index, (call_id, name, arguments) in enumerate(calls):
        call = {"call_id": call_id, "name": name, "arguments": json.dumps(arguments)}
        output.append({"type": "function_call", "id": f"fc_{serial}{index}", **call})
    output = [{"status": "completed", **item} for item in output]
    events = [{"type": "response.created", "response": {**head, "status": "in_progress"}}]
    for index, item in enumerate(output):
        events += item_events(item, {"output_index": index, "item_id": item["id"]})
    whole = {**head, "status": "completed", "output": output, "usage": usage}
    events.append({"type": "response.completed", "response": whole})
    return whole, [{**event, "sequence_number": number} for number, event in enumerate(events)]


def item_events(item, place):
    empty = {"message": {"content": []}, "function_call": {"arguments": ""}}.get(item["type"], {})
    yield {"type": "response.output_item.added", **place, "item": {**item, **empty}}
    if item["type"] == "message":
        part, place = item["content"][0], {**place, "content_index": 0}
        yield {"type": "response.content_part.added", **place, "part": {**part, "text": ""}}
        for half in halves(part["text"]):
            yield {"type": "response.output_text.delta", **place, "delta": half, "logprobs": []}
    for half in halves(item.get("arguments")):
        yield {"type": "response.function_call_arguments.delta", **place, "delta": half}
    yield {"type": "response.output_item.done", **place, "item": item}


def messages(body, step, calls, tokens, serial):
    usage = {
        "input_tokens": tokens["uncached"],
        "cache_read_input_tokens": tokens["read"],
        "cache_creation_input_tokens": tokens["written"],
        "output_tokens": tokens["output"],
        **step.usage,
    }
    head = {"id": f"msg_{serial}", "type": "message", "role": "assistant", "model": body["model"]}
    stop = {"stop_reason": "tool_use" if calls else "end_turn", "stop_sequence": None}
    content = [*step.extra, *([{"type": "text", "text": step.text}] if step.text else [])]
    content += [{"type": "tool_use", "id": id, "name": name, "input": given} for id, name, given in calls]
    events = [
        {"type": "message_start", "message": {**head, "content": [], "usage": {**usage, "output_tokens": 1}}}
    ]
    for index, block in enumerate(content):
        empty = {"text": {"text": ""}, "tool_use": {"input": {}}}.get(block["type"], {})
        deltas = [{"type": "text_delta", "text": half} for half in halves(block.get("text"))]
        if block["type"] == "tool_use":
            deltas = [
                {"type": "input_json_delta", "partial_json": half}
                for half in halves(json.dumps(block["input"]))
            ]
        events.append({"type": "content_block_start", "index": index, "content_block": {**block, **empty}})
        events += [{"type": "content_block_delta", "index": index, "delta": delta} for delta in deltas]
        events.append({"type": "content_block_stop", "index": index})
    only_at_start = ("cache_creation", "speed", "service_tier", "inference_geo")
    final = {name: value for name, value in usage.items() if name not in only_at_start}
    events += [{"type": "message_delta", "delta": stop, "usage": final}, {"type": "message_stop"}]
    return {**head, **stop, "content": content, "usage": usage}, events
