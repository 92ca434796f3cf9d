import { deriveId, isJsonObject, type Json, type JsonObject } from '@trimtab/events';
import { inLetters } from '@trimtab/formats/hook-ids';
import type { Fields } from '../record/fields.ts';

export interface Call {
  readonly kind: 'call';
  readonly call_id: string;
  readonly name: string;
  readonly params: Json | undefined;
}

export interface Result {
  readonly kind: 'result';
  readonly call_id: string;
  readonly output: string;
  readonly isError: boolean;
}

export interface Text {
  readonly kind: 'system' | 'user' | 'assistant' | 'reasoning';
  readonly text: string;
}

/** A piece of a history or of a reply, whatever its API. */
export type Part = Call | Result | Text;

export interface Reply {
  readonly fields: Fields<'llm_called'>;
  readonly parts: readonly Part[];
  /** Model calls that the provider made for this reply, and bills apart. */
  readonly subCalls?: readonly Fields<'llm_called'>[];
}

/** Puts a streamed reply together, in the form that it has when it is not streamed. */
export interface Assembler {
  /** True for the event that completes the reply. */
  add(event: JsonObject): boolean;
  body(): JsonObject;
}

/** All that is particular to one of the providers' APIs. */
export interface Api {
  readonly provider: string;
  readonly path: RegExp;
  /** The request's fields that hold the history, and the instructions beside it. */
  readonly historyField: string;
  readonly systemField?: string;
  /** Whether the provider keeps the earlier history, so that a request holds only what is new. */
  isStored(request: JsonObject): boolean;
  isFromModel(item: JsonObject): boolean;
  partsOf(item: JsonObject): Part[];
  /** False where the provider would refuse text after the results of this reply. */
  takesAdviceAfter?(reply: JsonObject): boolean;
  withAdvice(item: JsonObject, advice: string): JsonObject;
  /** Undefined for a reply that is still to come. */
  readReply(body: JsonObject): Reply | undefined;
  assembler(): Assembler;
}

export const objectOf = (value: unknown): JsonObject => (isJsonObject(value) ? value : {});
export const objectsIn = (value: unknown): JsonObject[] =>
  Array.isArray(value) ? value.filter(isJsonObject) : [];
export const stringOf = (value: unknown) => (typeof value === 'string' && value ? value : undefined);
export const numberOf = (value: unknown) => (typeof value === 'number' ? value : undefined);

/** Text that is no JSON stays as it is. */
export function parsed(value: Json | undefined): Json | undefined {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

/** An image or a file becomes its type and a digest, so that different ones are different results. */
export function textOf(content: Json | undefined): string {
  if (typeof content === 'string' || content == null) return content ?? '';
  const blockText = ({ cache_control: _, ...block }: JsonObject) =>
    typeof block.text === 'string'
      ? block.text
      : (stringOf(block.refusal) ??
        `[${block.type ?? 'data'} ${inLetters(deriveId(JSON.stringify(block)).slice(0, 16))}]`);
  return objectsIn(Array.isArray(content) ? content : [content])
    .map(blockText)
    .join('\n');
}

export const textPart = (kind: Text['kind'], text: string): Text[] => (text ? [{ kind, text }] : []);

export function messagePart({ role, content }: JsonObject): Text[] {
  const kind = role === 'user' || role === 'assistant' ? role : 'system';
  return textPart(kind, textOf(content));
}
