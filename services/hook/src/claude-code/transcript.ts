import type { JsonObject } from '@trimtab/events';
import { readAnthropicUsage } from '@trimtab/formats/anthropic-usage';
import { count, object, objects, partsText, text } from '../core/fields.ts';
import { readLines } from '../core/lines.ts';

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

const INTERRUPTED = '[Request interrupted';

function readUnread({ file, from, isSubagent }: Unread) {
  const { lines, next } = readLines(file, from, ['"usage"', INTERRUPTED]);
  const replies: ReplyLine[] = [];
  let interrupted = false;
  for (const { value: line, offset } of lines) {
    if (!isSubagent && line.isSidechain === true) continue;
    const message = object(line.message);
    const id = text(message.id);
    if (line.type === 'user') interrupted ||= partsText(message.content).startsWith(INTERRUPTED);
    else if (line.type === 'assistant' && id && message.model !== '<synthetic>')
      replies.push({ id, message, request_id: text(line.requestId), offset });
  }
  return { replies, interrupted, next };
}

export function isInFirstReply(unread: Unread, callId: string): boolean {
  const { replies } = readUnread(unread);
  return replies.some(
    ({ id, message }) =>
      id === replies[0]?.id && objects(message.content).some((block) => block.id === callId),
  );
}

/**
 * No hook says what a model call used, but the transcript does. A reply's usage is final on a line with a stop
 * reason, or else on its last. `next` is where to read on from.
 */
export function readModelCalls(unread: Unread) {
  const { replies, interrupted, next } = readUnread(unread);
  const latest = new Map(replies.map((line) => [line.id, line]));
  const last = replies.at(-1);
  const unfinished = last?.message.stop_reason || interrupted ? undefined : last;
  if (unfinished) latest.delete(unfinished.id);
  return { calls: [...latest.values()].map(toModelCall), interrupted, next: unfinished?.offset ?? next };
}

function toModelCall({ id, message, request_id }: ReplyLine) {
  const usage = readAnthropicUsage(object(message.usage), count);
  return {
    id,
    provider: 'anthropic',
    model: text(message.model),
    request_id,
    stop_reason: text(message.stop_reason),
    ...usage,
    cached_tokens: usage.cached_tokens ?? 0,
    cache_write_tokens: usage.cache_write_tokens ?? 0,
  };
}
