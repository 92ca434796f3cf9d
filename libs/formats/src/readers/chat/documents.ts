import { isJsonObject, type JsonObject } from '@trimtab/events';
import { contentId } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Entry } from './conversation.ts';
import { callsOf, roleOf, textOf } from './messages.ts';
import { callOf, kindOf } from './response-items.ts';

// Records that hold a conversation: requests, logs of a request and its reply, fine-tuning examples and results of a benchmark.

export const isMessage = (value: JsonObject) =>
  typeof value.role === 'string' && ('content' in value || 'tool_calls' in value || 'function_call' in value);

export const isItem = (value: JsonObject) => isMessage(value) || kindOf(value) !== undefined;

export interface ChatDocument {
  /** The record, or the request inside it. */
  readonly request: JsonObject;
  readonly entries: readonly Entry[];
  /** Where the reply to the request is logged, it is the last entry. */
  readonly hasReply: boolean;
}

const later = (item: JsonObject): Entry => ({ item, released: false });
const inner = (value: JsonObject) => Object.values(value).filter(isJsonObject);

/** A completion of the chat API as the message that it holds. */
export function replyIn(response: JsonObject, log: JsonObject = {}): JsonObject | undefined {
  const message = pick.objects(response.choices)[0]?.message;
  const extra = { response, cost: log.cost, latency_sec: log.latency_sec };
  return message ? { role: 'assistant', ...pick.object(message), extra } : undefined;
}

function replyOf(log: JsonObject): Entry | undefined {
  const response = pick.object(log.response);
  const completion = replyIn(response, log);
  if (completion) return { item: completion, released: true };
  const reply = [response, pick.object(response.body)].find(isItem) ?? replyIn(pick.object(response.body));
  if (reply) return later(reply);
  return pick.objects(log.output).some(isItem) ? later({ ...log, object: 'response' }) : undefined;
}

function requestOf(value: JsonObject): { request: JsonObject; entries: Entry[] } | undefined {
  const chats = [
    [value, value.messages],
    [value, value.traj],
    ...inner(value).map((part) => [part, part.messages]),
  ] as const;
  for (const [request, list] of chats) {
    const items = pick.objects(list);
    if (items.some(isMessage))
      return { request: pick.object(request), entries: items.map((item) => ({ item, released: true })) };
  }
  const hasReply = pick.object(value.response).object === 'response' || value.object === 'response';
  for (const request of [value, ...inner(value)]) {
    const { input, items, data, object } = request;
    // A page of a stored conversation has its newest item first, unless it was asked for in order.
    const list = pick.objects(
      input ?? items ?? (object === 'list' ? inOrder(pick.objects(data)) : undefined),
    );
    if (list.some(isItem)) return { request, entries: list.map(later) };
    if (typeof input === 'string' && hasReply)
      return { request, entries: [later({ role: 'user', content: input })] };
  }
  return undefined;
}

function inOrder(items: JsonObject[]): JsonObject[] {
  const isPrompt = (item: JsonObject = {}) => /^(?:user|system)$/.test(roleOf(item) ?? '');
  return !isPrompt(items[0]) && isPrompt(items.at(-1)) ? items.toReversed() : items;
}

export function documentOf(value: JsonObject): ChatDocument | undefined {
  const found = requestOf(value);
  if (!found) return undefined;
  const { request, entries } = found;
  const content = request.system ?? request.instructions;
  const reply = replyOf(value);
  const system = content ? [later({ role: 'system', content })] : [];
  return {
    request,
    entries: [...system, ...entries, ...(reply ? [reply] : [])],
    hasReply: reply !== undefined,
  };
}

const isFromModel = (item: JsonObject) =>
  roleOf(item) === 'assistant' || /^(?:response|call|hosted)$/.test(kindOf(item) ?? '');

/** Names the history up to the model's last words in it, as a later request would repeat them. */
export function historyKey(entries: readonly Entry[]): { key: string; length: number } {
  const length = entries.findLastIndex(({ item }) => isFromModel(item)) + 1;
  const reply = entries[length - 1]?.item ?? {};
  const last =
    kindOf(reply) === 'response' ? (pick.objects(reply.output).findLast(isFromModel) ?? {}) : reply;
  const prompts = entries.slice(0, length).filter(({ item }) => roleOf(item) === 'user');
  const calls = kindOf(last) ? [callOf(last)] : callsOf(last);
  // A client may reword a reply when it sends it back, but not the ids of its calls.
  const ids = calls.flatMap(({ call_id }) => call_id ?? []);
  const said = ids.length > 0 ? ids : [textOf(last), calls];
  return {
    key: contentId(
      prompts.map(({ item }) => textOf(item)),
      said,
    ),
    length,
  };
}
