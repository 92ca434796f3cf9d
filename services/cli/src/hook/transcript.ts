import type { EventJson } from '@trimtab/events';
import { count, fs, object, parseObject, text } from './fields.ts';

export type ModelCall = Omit<EventJson<'llm_called'>, 'session_id'>;

/** The most that one hook reads. A longer backlog is passed over, up to its last part. */
const MAX_READ_BYTES = 8 * 1024 * 1024;

export function sizeOf(file: string | undefined): number {
  try {
    return file ? fs.statSync(file).size : 0;
  } catch {
    return 0;
  }
}

function read(file: string, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  const descriptor = fs.openSync(file, 'r');
  try {
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * No hook says what a model call used, but the transcript does. A reply takes a line for each of its blocks, and
 * its usage is final on a line with a stop reason or else on its last. `next` is where to read on from.
 */
export function readModelCalls(file: string, from: number, isSubagent: boolean): { calls: ModelCall[]; next: number } {
  const size = sizeOf(file);
  const start = Math.max(from <= size ? from : 0, size - MAX_READ_BYTES);
  let bytes: Buffer;
  try {
    bytes = read(file, start, size);
  } catch {
    return { calls: [], next: from };
  }
  const calls = new Map<string, ModelCall>();
  let unfinished: { id: string; at: number } | undefined;
  let at = 0;
  for (let end = bytes.indexOf('\n'); end >= 0; at = end + 1, end = bytes.indexOf('\n', at)) {
    const source = bytes.subarray(at, end);
    const line = source.includes('"usage"') ? parseObject(source.toString()) : {};
    const message = object(line.message);
    const id = text(message.id);
    if (line.type !== 'assistant' || !id || message.model === '<synthetic>') continue;
    if (line.isSidechain === true && !isSubagent) continue;
    const usage = object(message.usage);
    const cached_tokens = count(usage.cache_read_input_tokens) ?? 0;
    const cache_write_tokens = count(usage.cache_creation_input_tokens) ?? 0;
    calls.set(id, {
      type: 'llm_called',
      event_id: `reply:${id}`,
      provider: 'anthropic',
      model: text(message.model),
      request_id: text(line.requestId),
      stop_reason: text(message.stop_reason),
      prompt_tokens: (count(usage.input_tokens) ?? 0) + cached_tokens + cache_write_tokens,
      completion_tokens: count(usage.output_tokens),
      cached_tokens,
      cache_write_tokens,
    });
    unfinished = message.stop_reason ? undefined : { id, at };
  }
  if (unfinished) calls.delete(unfinished.id);
  return { calls: [...calls.values()], next: start + (unfinished?.at ?? at) };
}
