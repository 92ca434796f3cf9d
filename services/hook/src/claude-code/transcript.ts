import type { JsonObject } from '@trimtab/events';
import {
  billedModel,
  readAnthropicSubCalls,
  readAnthropicUsage,
  subCallKey,
} from '@trimtab/formats/anthropic-usage';
import { hookText, queuedPrompt } from '@trimtab/formats/claude-prompts';
import { count, object, objects, partsText, text } from '../core/fields.ts';
import { readLines } from '../core/lines.ts';

/** The part of a session's transcript that is still to be read. Claude Code writes it with a short delay. */
export interface Unread {
  readonly file: string | undefined;
  readonly from: number;
  readonly isSubagent: boolean;
  /** Lines from before this time were copied from another session. */
  readonly since?: string;
}

/** A reply takes a line for each of its blocks. */
interface ReplyLine {
  readonly id: string;
  readonly message: JsonObject;
  readonly request_id: string | undefined;
  readonly requestedModel: unknown;
  readonly offset: number;
}

const INTERRUPTED = '[Request interrupted';

/** The first line of a forked sub-agent's file. The reply after it is the parent's. */
const FORK = 'fork-context-ref';

function readUnread({ file, from, isSubagent, since = '' }: Unread) {
  const { lines, next } = readLines(file, from, ['"usage"', INTERRUPTED, '"queued_command"', FORK]);
  const replies: ReplyLine[] = [];
  const queued: string[] = [];
  let interrupted = false;
  const copied = lines[0]?.value.type === FORK ? object(lines[1]?.value.message).id : undefined;
  for (const { value: line, offset } of lines) {
    if ((!isSubagent && line.isSidechain === true) || (text(line.timestamp) ?? since) < since) continue;
    const message = object(line.message);
    const id = text(message.id);
    const prompt = hookText(queuedPrompt(line));
    if (prompt) queued.push(prompt);
    else if (line.type === 'user') interrupted ||= partsText(message.content).startsWith(INTERRUPTED);
    else if (line.type === 'assistant' && id && id !== copied && message.model !== '<synthetic>')
      replies.push({
        id,
        message,
        request_id: text(line.requestId),
        requestedModel: line.requestedModel,
        offset,
      });
  }
  return { replies, queued, interrupted, next };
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
  const { replies, queued, interrupted, next } = readUnread(unread);
  const latest = new Map(replies.map((line) => [line.id, line]));
  const last = replies.at(-1);
  const unfinished = last?.message.stop_reason || interrupted ? undefined : last;
  if (unfinished) latest.delete(unfinished.id);
  const done = [...latest.values()];
  const answered = done.some(({ message }) => message.stop_reason !== 'tool_use');
  return {
    calls: done.flatMap(toModelCalls),
    answered,
    queued,
    interrupted,
    next: unfinished?.offset ?? next,
  };
}

function toModelCalls({ id, message, request_id, requestedModel }: ReplyLine) {
  const usage = readAnthropicUsage(object(message.usage), count);
  const model = billedModel(text(message.model), requestedModel);
  const own = {
    id,
    model,
    request_id,
    stop_reason: text(message.stop_reason),
    ...usage,
    cached_tokens: usage.cached_tokens ?? 0,
    cache_write_tokens: usage.cache_write_tokens ?? 0,
  };
  const subCalls = readAnthropicSubCalls(object(message.usage), count).map((call, index) => ({
    ...call,
    id: subCallKey(id, index),
    model: call.model ?? model,
  }));
  return [own, ...subCalls].map((call) => ({ ...call, provider: 'anthropic' }));
}
