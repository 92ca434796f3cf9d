import type { EventJson, JsonObject } from '@trimtab/events';
import { readAnthropicUsage } from '@trimtab/formats/anthropic-usage';
import { count, fs, object, parseObject, text } from '../core/fields.ts';

export type ModelCall = Omit<EventJson<'llm_called'>, 'session_id'>;

/** The part of a session's transcript that is still to be read. Claude Code writes it with a short delay. */
export interface Unread {
  readonly file: string | undefined;
  readonly from: number;
  readonly isSubagent: boolean;
}

/** A reply takes a line for each of its blocks. */
interface ReplyLine {
  readonly id: string;
  readonly message: JsonObject;
  readonly request_id: string | undefined;
  readonly offset: number;
}

/** The most that one hook reads. A longer backlog is passed over, up to its last part. */
const MAX_READ_BYTES = 8 * 1024 * 1024;

export function sizeOf(file: string | undefined): number {
  try {
    return file ? fs.statSync(file).size : 0;
  } catch {
    return 0;
  }
}

function readBytes(file: string, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  try {
    const descriptor = fs.openSync(file, 'r');
    const length = fs.readSync(descriptor, bytes, 0, bytes.length, start);
    fs.closeSync(descriptor);
    return bytes.subarray(0, length);
  } catch {
    return Buffer.alloc(0);
  }
}

function readReplies({ file = '', from, isSubagent }: Unread): { lines: ReplyLine[]; next: number } {
  const size = sizeOf(file);
  const start = Math.max(from <= size ? from : 0, size - MAX_READ_BYTES);
  const bytes = readBytes(file, start, size);
  const lines: ReplyLine[] = [];
  let at = 0;
  for (let end = bytes.indexOf('\n'); end >= 0; at = end + 1, end = bytes.indexOf('\n', at)) {
    const source = bytes.subarray(at, end);
    const line = source.includes('"usage"') ? parseObject(source.toString()) : {};
    const message = object(line.message);
    const id = text(message.id);
    const isOurs = isSubagent || line.isSidechain !== true;
    if (line.type === 'assistant' && id && isOurs && message.model !== '<synthetic>')
      lines.push({ id, message, request_id: text(line.requestId), offset: start + at });
  }
  return { lines, next: start + at };
}

export function isInFirstReply(unread: Unread, callId: string): boolean {
  const { lines } = readReplies(unread);
  return lines.some(
    ({ id, message: { content } }) =>
      id === lines[0]?.id && Array.isArray(content) && content.some((block) => object(block).id === callId),
  );
}

/**
 * No hook says what a model call used, but the transcript does. A reply's usage is final on a line with a stop
 * reason, or else on its last. `next` is where to read on from.
 */
export function readModelCalls(unread: Unread): { calls: ModelCall[]; next: number } {
  const { lines, next } = readReplies(unread);
  const latest = new Map(lines.map((line) => [line.id, line]));
  const last = lines.at(-1);
  const unfinished = last?.message.stop_reason ? undefined : last;
  if (unfinished) latest.delete(unfinished.id);
  return { calls: [...latest.values()].map(toModelCall), next: unfinished?.offset ?? next };
}

function toModelCall({ id, message, request_id }: ReplyLine): ModelCall {
  const usage = readAnthropicUsage(object(message.usage), count);
  return {
    type: 'llm_called',
    event_id: `reply:${id}`,
    provider: 'anthropic',
    model: text(message.model),
    request_id,
    stop_reason: text(message.stop_reason),
    ...usage,
    cached_tokens: usage.cached_tokens ?? 0,
    cache_write_tokens: usage.cache_write_tokens ?? 0,
  };
}
