import {
  DEFAULT_PROJECT,
  deriveId,
  isJsonObject,
  type Json,
  type JsonObject,
  type Micros,
} from '@trimtab/events';
import { FILE_LIMITS } from '../../limits.ts';
import { lastPromptIn, messagesIn, textOf } from '../../otlp/messages.ts';
import type { Span } from '../../otlp/spans.ts';
import { SpansToEvents } from '../../otlp/to-events.ts';
import type { Attributes } from '../../otlp/values.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Usage } from '../../usage.ts';

// A row of Langfuse or LangSmith is a span under other names, and is read as one.

/** A trace's id and a row's, with a few words, must fit into an event's id. */
const MAX_ID_LENGTH = 100;
const MAX_ENTRIES = 64;
/** What a row costs beside its text. */
const ROW_LENGTH = 300;

/** It would be stored without its result for good, since an event never changes. */
export const UNFINISHED = 'a call that had not finished is left for a later export';

export function rowId(value: unknown): string | undefined {
  const id = pick.id(value);
  return id && id.length > MAX_ID_LENGTH ? deriveId(id) : id;
}

/** LangGraph throws these to pause, or to pass control to another graph. */
const CONTROL_FLOW = /^(?:GraphInterrupt|NodeInterrupt|ParentCommand)\b/;

export const unlessControlFlow = (error: string | undefined) =>
  error && CONTROL_FLOW.test(error) ? undefined : error;

/** Of all the messages of an input, only the user's last is kept. */
export function promptAttributes(input: Json | undefined): Attributes {
  const value = pick.unpacked(input);
  const words = isJsonObject(value) ? (value.input ?? value.question ?? value.query ?? value.prompt) : value;
  const content = lastPromptIn(messagesIn(value)) ?? pick.string(words);
  return content ? { 'gen_ai.input.messages': [{ role: 'user', content }] } : {};
}

export function modelAttributes(input: Json | undefined, output: Json | undefined, usage: Usage): Attributes {
  const value = pick.unpacked(output);
  const reply = messagesIn(value).at(-1) ?? {};
  const details = pick.object(reply.response_metadata);
  const choice = pick.objects(pick.object(value).choices)[0];
  const asksForTools = pick.objects(reply.tool_calls).length > 0 ? 'tool_calls' : undefined;
  return {
    ...promptAttributes(input),
    'gen_ai.operation.name': 'chat',
    'gen_ai.output.messages': [{ content: pick.string(value) ?? (textOf(reply) || reply.text) }],
    'gen_ai.response.id': details.id ?? (choice && pick.object(value).id),
    'gen_ai.response.finish_reasons':
      details.finish_reason ??
      details.stop_reason ??
      choice?.finish_reason ??
      reply.stop_reason ??
      asksForTools,
    'gen_ai.response.service_tier':
      usage.service_tier ?? details.service_tier ?? pick.object(value).service_tier,
    'gen_ai.usage.input_tokens': usage.prompt_tokens,
    'gen_ai.usage.output_tokens': usage.completion_tokens,
    'gen_ai.usage.cache_read.input_tokens': usage.cached_tokens,
    'gen_ai.usage.cache_write.input_tokens': usage.cache_write_tokens,
    'gen_ai.usage.cache_creation.ephemeral_1h_input_tokens': usage.cache_write_1h_tokens,
    'gen_ai.usage.reasoning.output_tokens': usage.reasoning_tokens,
    // Both write 0 for a model that they have no price for.
    'gen_ai.usage.cost': usage.cost_usd || undefined,
  };
}

/** A step's output may be the whole history. Only its end can say that a limit stopped the run. */
export function stepAttributes(input: Json | undefined, output: Json | undefined): Attributes {
  const value = pick.unpacked(output);
  const last = messagesIn(value).at(-1);
  const answer = last ? textOf(last) : pick.string(pick.object(value).output ?? value);
  return {
    ...promptAttributes(input),
    'output.value': answer && answer.length < ROW_LENGTH ? answer : undefined,
  };
}

/** A value that is a label at most, and may be copied to every row of its trace. */
export function short(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.slice(0, MAX_ENTRIES).flatMap((item) => pick.id(item) ?? []);
  return typeof value === 'string' ? pick.id(value) : isJsonObject(value) ? undefined : value;
}

/** The plain entries of a row's metadata, without what an SDK adds of its own. */
export function plainEntries(metadata: JsonObject): JsonObject {
  const isKept = ([name, value]: [string, Json | undefined]) =>
    typeof value !== 'object' &&
    name.length <= MAX_ID_LENGTH &&
    !/^(?:_|ls_|(?:resourceAttributes|scope|attributes)\b)/.test(name);
  const entries = Object.entries(metadata).filter(isKept).slice(0, MAX_ENTRIES);
  return Object.fromEntries(entries.map(([name, value]) => [name, short(value)]));
}

/** Holds an export's rows, which come in any order and often newest first, to read as many as fit together. */
export class Rows {
  readonly #converter = new SpansToEvents();
  readonly #output: Output;
  readonly #complete: (spans: Span[]) => Span[];
  #spans: Span[] = [];
  #held = 0;
  #latestRead: Micros | undefined;
  #warned = false;

  /** `complete` may add to the rows what other rows say of them. */
  constructor(output: Output, complete = (spans: Span[]) => spans) {
    this.#output = output;
    this.#complete = complete;
  }

  add(span: Span): void {
    if (span.start === undefined)
      this.#output.warn('a start time is not in ISO 8601, so its row may be out of order');
    if (this.#held > FILE_LIMITS.exportLength) this.#flush(false);
    this.#spans.push(span);
    this.#held += ROW_LENGTH + pick.jsonText(span.attributes).length + (span.error?.length ?? 0);
  }

  end(): void {
    this.#flush(!this.#output.growing);
  }

  #flush(isLast: boolean): void {
    const latest = this.#spans.reduce((time, { start = 0 }) => Math.max(time, start), 0);
    if (latest < (this.#latestRead ?? 0) && !this.#warned) {
      this.#warned = true;
      this.#output.warn(
        'too large to be put in order of time at once; sort its rows oldest first, or a long session may be out of order',
      );
    }
    this.#latestRead = latest;
    this.#converter.add(
      { spans: this.#complete(this.#spans), project: DEFAULT_PROJECT, isLast },
      this.#output,
    );
    this.#spans = [];
    this.#held = 0;
  }
}
