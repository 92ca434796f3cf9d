import { isJsonObject, type Json, type JsonObject } from '@trimtab/events';
import * as pick from '../pick.ts';
import { find, shown } from './attribute-names.ts';
import { langChainFields } from './envelopes.ts';
import type { SpanEvent } from './spans.ts';
import type { Attributes } from './values.ts';

/** Where a span's content is: its attributes, its events and the log records that were written inside it. */
export interface Content {
  readonly attributes: Attributes;
  readonly events: readonly SpanEvent[];
}

/** The messages of a request, a reply or a graph's state, as providers and frameworks write them. */
export function messagesIn(recorded: Json | undefined): JsonObject[] {
  const value = pick.unpacked(recorded);
  const { messages, contents, input, generations, choices, output } = pick.object(value);
  const list = Array.isArray(value)
    ? value
    : (messages ?? contents ?? generations ?? choices ?? input ?? output);
  if (!Array.isArray(list)) return isJsonObject(value) && 'content' in value ? [langChainFields(value)] : [];
  // LangChain has a list for each prompt of a batch, and a choice or generation holds its message.
  return pick
    .objects(list.flat())
    .map((item) => langChainFields(isJsonObject(item.message) ? item.message : item));
}

const partsOf = (message: JsonObject) => message.parts ?? message.content;

function isWords(part: Json | undefined): boolean {
  if (typeof part === 'string') return true;
  const { type, text, content, thought } = pick.object(part);
  const isText =
    type === undefined ? typeof text === 'string' : /^(?:input_|output_)?text$/.test(pick.text(type));
  return isText && !thought && shown(text ?? content) !== undefined;
}

export function textOf(message: JsonObject): string {
  const parts = partsOf(message);
  return pick.text(Array.isArray(parts) ? parts.filter(isWords) : shown(parts));
}

export function lastPromptIn(messages: readonly JsonObject[]): string | undefined {
  const last = messages.findLast(
    (message) => (message.role === 'user' || message.type === 'human') && textOf(message),
  );
  return last && textOf(last);
}

const ROLE_OF_EVENT = /^gen_ai\.(user|assistant|tool)\.message$/;

/** A log record has its fields in its body, and a span event in its attributes, as JSON text. */
function fieldsOf({ attributes, body }: SpanEvent): Attributes {
  const packed = pick.unpacked(body ?? attributes['gen_ai.event.content']);
  return isJsonObject(packed) ? packed : { content: packed, ...attributes };
}

/** Strands writes a list of content blocks as JSON text. */
function blocksOrText(content: Json | undefined): Json | undefined {
  const blocks = pick.unpacked(content);
  return Array.isArray(blocks) && blocks.length > 0 && blocks.every(isJsonObject) ? blocks : content;
}

function inputsOf(event: SpanEvent): JsonObject[] {
  const role = ROLE_OF_EVENT.exec(event.name)?.[1];
  const fields = fieldsOf(event);
  if (role)
    return [{ role, id: fields.id, content: blocksOrText(fields.content), tool_calls: fields.tool_calls }];
  const prompts = pick.unpacked(find(fields, 'prompts') ?? find(event.attributes, 'prompts'));
  return typeof prompts === 'string' ? [{ role: 'user', content: prompts }] : messagesIn(prompts);
}

function outputsOf(event: SpanEvent): JsonObject[] {
  const fields = fieldsOf(event);
  const recorded =
    event.name === 'gen_ai.choice'
      ? fields.message
      : (find(fields, 'replies') ?? find(event.attributes, 'replies'));
  if (recorded === undefined) return [];
  const value = pick.unpacked(recorded);
  // In a log record's body, the message is an object whose role goes without saying.
  if (isJsonObject(recorded)) return [recorded];
  if (isJsonObject(value) && 'role' in value) return [value];
  const messages = messagesIn(value).filter((message) => 'role' in message);
  return messages.length > 0 ? messages : [{ content: blocksOrText(recorded) }];
}

export function inputMessages({ attributes, events }: Content): JsonObject[] {
  const own = messagesIn(find(attributes, 'prompts'));
  return own.length > 0 ? own : events.flatMap(inputsOf);
}

export function outputMessages({ attributes, events }: Content): JsonObject[] {
  const own = messagesIn(find(attributes, 'replies'));
  // A batch of log records that is sent again repeats its events.
  return own.length > 0 ? own : (events.map(outputsOf).findLast((messages) => messages.length > 0) ?? []);
}

const FLAT_ROLE = /^(llm\.input_messages\.(\d+)\.message|gen_ai\.prompt\.(\d+))\.role$/;
const MAX_FLAT_PARTS = 32;

/** Messages with an attribute for each field. Their numbers need not begin at 0, or be without gaps. */
function flatUserMessages(attributes: Attributes): JsonObject[] {
  const found: { index: number; prefix: string }[] = [];
  for (const name in attributes) {
    const match = attributes[name] === 'user' && FLAT_ROLE.exec(name);
    if (match) found.push({ index: Number(match[2] ?? match[3]), prefix: match[1] as string });
  }
  const parts = (prefix: string) =>
    Array.from({ length: MAX_FLAT_PARTS }, (_, at) => ({
      type: 'text',
      text: attributes[`${prefix}.contents.${at}.message_content.text`],
    }));
  return found
    .sort((a, b) => a.index - b.index)
    .map(({ prefix }) => ({
      role: 'user',
      content: blocksOrText(attributes[`${prefix}.content`]) ?? parts(prefix),
    }));
}

export const flatPromptOf = (attributes: Attributes) => lastPromptIn(flatUserMessages(attributes));

/** The last thing that the user said in a span's input, where the sender records content. */
export function promptOf(content: Content): string | undefined {
  return (
    flatPromptOf(content.attributes) ??
    lastPromptIn(inputMessages(content)) ??
    lastPromptIn(messagesIn(content.attributes['input.value']))
  );
}

export function replyOf(content: Content): string {
  return pick.text(find(content.attributes, 'reply')) || outputMessages(content).map(textOf).join('');
}

/** What messages say of one tool call. */
export interface CallPart {
  readonly id: string | undefined;
  readonly arguments?: Json;
  readonly result?: Json;
}

export function callPartsIn(messages: readonly JsonObject[]): CallPart[] {
  const calls: CallPart[] = [];
  for (const message of messages) {
    for (const call of pick.objects(message.tool_calls))
      calls.push({ id: pick.id(call.id), arguments: pick.object(call.function).arguments });
    if (message.role === 'tool' && message.content !== undefined)
      calls.push({ id: pick.id(message.id ?? message.tool_call_id), result: message.content });
    for (const part of pick.objects(message.parts)) {
      if (part.type === 'tool_call') calls.push({ id: pick.id(part.id), arguments: part.arguments });
      if (part.type === 'tool_call_response')
        calls.push({ id: pick.id(part.id), result: part.response ?? part.result });
    }
  }
  return calls;
}
