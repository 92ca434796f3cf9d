import type { JsonObject } from '@trimtab/events';
import { FINAL_STATUSES, readGeminiUsage, responseText, resultOf } from '@trimtab/formats/gemini-rules';
import { digest } from '@trimtab/formats/hook-ids';
import { count, object, objects, partsText, text, time } from '../core/fields.ts';
import { type Reading, takeLines } from '../core/lines.ts';
import type { Session } from '../core/session.ts';

interface OpenCall {
  readonly id: string;
  readonly name: string;
  /** Of its arguments. */
  readonly digest: string;
  readonly iteration: number;
}

/** Stored in the notes, so the fields keep their names. */
export interface Progress extends Reading {
  /** The id of the file's latest message. */
  message: string;
  /** The id of the latest reply, and whether its tokens are counted, it has calls and its words are recorded. */
  reply: { id: string; counted: boolean; calls: boolean; words?: boolean };
  iteration: number;
  model: string;
  /** The calls that the file has without a result. */
  open: OpenCall[];
  /** The sub-agents whose files need no more reading. */
  finished: string[];
}

/** A call that ran a sub-agent, and has its result. */
export interface Returned {
  readonly id: string;
  readonly output: string;
  readonly success: boolean;
}

export const argumentsDigest = (args: unknown) => digest(JSON.stringify(args ?? {}));

/**
 * Records what a chat file has gained: tokens, and the calls that fired no hook, such as one with invalid arguments.
 * A message is written again whole each time that it changes.
 */
export function followChat(session: Session<Progress>, file: string | undefined): Returned[] {
  const { progress } = session;
  return takeLines(file, progress).flatMap(({ value: message }) => {
    const id = text(message.id);
    if (!id) return [];
    progress.message = id;
    // No hook reports a sub-agent's start.
    if (message.type === 'user' && progress.parent && !progress.started)
      session.start({ task: partsText(message.content), timestamp: time(message.timestamp) });
    if (message.type !== 'gemini') return [];
    readReply(session, id, message);
    return objects(message.toolCalls).flatMap((call) => readCall(session, call));
  });
}

function readReply(session: Session<Progress>, id: string, message: JsonObject): void {
  const { progress } = session;
  if (progress.reply?.id !== id) {
    progress.iteration = (progress.iteration ?? 0) + 1;
    const words = progress.parent ? undefined : text(message.content);
    session.answer(words, progress.prompt, time(message.timestamp));
    progress.reply = { id, counted: false, calls: false, words: words !== undefined };
    progress.open = [];
  }
  progress.model = text(message.model) ?? progress.model;
  progress.reply.calls = objects(message.toolCalls).length > 0;
  if (progress.reply.counted || !message.tokens) return;
  progress.reply.counted = true;
  session.modelCall(id, {
    ...readGeminiUsage(object(message.tokens), count),
    model: progress.model,
    iteration: progress.iteration,
    timestamp: time(message.timestamp),
  });
}

function readCall(session: Session<Progress>, call: JsonObject): Returned[] {
  const { progress, notes } = session;
  const { open = [], iteration = 0 } = progress;
  const [id, name] = [String(call.id), String(call.name)];
  const wasOpen = open.some((other) => other.id === id);
  if (!FINAL_STATUSES.has(call.status)) {
    if (!wasOpen) progress.open = [...open, { id, name, digest: argumentsDigest(call.args), iteration }];
    return [];
  }
  // Versions that write a call only with its result leave no way to tell whether its hook has fired.
  if (!wasOpen) return [];
  progress.open = open.filter((other) => other.id !== id);
  const result = resultOf(name, responseText(call.result, partsText), call.status !== 'success');
  const timestamp = time(call.timestamp);
  if (!notes.hasCall(id))
    session.toolCall(id, { call_id: id, name, params: call.args, iteration, timestamp, ...result });
  return text(call.agentId) ? [{ id: String(call.agentId), ...result }] : [];
}
