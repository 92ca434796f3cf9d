import { hash } from 'node:crypto';
import { deriveId, type Event, type EventType, type Micros } from '@trimtab/events';

/** Ids that providers make up are at least this long. Shorter ones, such as call_1, recur in every run. */
export const RANDOM_ID_LENGTH = 16;
const DIGEST_LENGTH = 16;

/** What a run consists of. A file that has grown may tell the rest, such as the end of a turn, in another way. */
const STEP_TYPES: ReadonlySet<string> = new Set<EventType>([
  'session_started',
  'message',
  'reasoned',
  'llm_called',
  'tool_invoked',
]);
export const isStep = ({ type }: { readonly type: string }): boolean => STEP_TYPES.has(type);
export const isCall = ({ type }: { readonly type: string }): boolean =>
  type === 'llm_called' || type === 'tool_invoked';

/** The fields by which an event is recognised under another id, as the history keeps them. */
export interface EventFacts {
  readonly type: string;
  readonly timestamp: Micros | null;
  readonly call_index: number;
  /** The tool, the model, or the agent that starts. */
  readonly name: string;
  readonly call_id: string;
  readonly success: boolean;
  readonly tokens: readonly number[];
  /** MD5 in hex, which the history can compute without sending the text. */
  readonly text_md5: string;
  readonly params_md5: string;
}

/** `part` is -1 for an event that is no step. It counts up where earlier releases stored several runs as one. */
export type OutlineEvent = [idDigest: string, contentDigest: string, part: number];

/** A stored session without its content: enough to tell whether a file holds the same run. */
export interface Outline {
  readonly session_id: string;
  readonly erased: boolean;
  /** Whether it has a session_started. */
  started: boolean;
  /** Whether it has a model call or a tool call. */
  has_calls: boolean;
  readonly events: OutlineEvent[];
}

export const idDigest = (event_id: string): string => deriveId(event_id).slice(0, DIGEST_LENGTH);

export function contentDigest(facts: EventFacts): string {
  const { type, timestamp, call_index, name, call_id, success, tokens, text_md5, params_md5 } = facts;
  const place = [type, timestamp ?? '', call_index];
  const content = !isStep(facts)
    ? []
    : call_id.length >= RANDOM_ID_LENGTH
      ? [name, call_id, params_md5]
      : [name, call_id, params_md5, text_md5, Number(success), ...tokens];
  return deriveId(...place, ...content).slice(0, DIGEST_LENGTH);
}

function textOf(event: Event): string | undefined {
  if (event.type === 'session_started') return event.task;
  if (event.type === 'tool_invoked') return event.output;
  if (event.type === 'llm_called') return event.response;
  return event.type === 'message' || event.type === 'reasoned' ? event.content : undefined;
}

export const md5 = (text = ''): string => hash('md5', text);

/** `call_index` counts the run's tool calls up to and including this event. */
export function factsOf(event: Event, call_index: number): EventFacts {
  const tool = event.type === 'tool_invoked' ? event : undefined;
  const llm = event.type === 'llm_called' ? event : undefined;
  return {
    type: event.type,
    timestamp: event.timestamp ?? null,
    call_index,
    name: (event.type === 'session_started' ? event.agent_id : (tool?.name ?? llm?.model)) ?? '',
    call_id: tool?.call_id ?? '',
    success: tool?.success ?? true,
    tokens: [llm?.prompt_tokens ?? 0, llm?.completion_tokens ?? 0],
    text_md5: md5(textOf(event)),
    params_md5: md5(JSON.stringify(tool?.params)),
  };
}

export interface StoredFacts extends EventFacts {
  readonly event_id: string;
  readonly iteration: number | null;
}

/** `stored` are the session's events, in order. */
export function outlineOf(session_id: string, stored: readonly StoredFacts[], erased = false): Outline {
  const events: OutlineEvent[] = [];
  let part = 0;
  let latest = 0;
  /** The steps since the last that had a model turn. If the turns begin again, they open the next run. */
  let opening: OutlineEvent[] = [];
  for (const facts of stored) {
    const event: OutlineEvent = [idDigest(facts.event_id), contentDigest(facts), isStep(facts) ? part : -1];
    events.push(event);
    if (!isStep(facts)) continue;
    opening.push(event);
    if (facts.iteration === null) continue;
    if (facts.iteration <= 1 && facts.iteration < latest) part++;
    for (const step of opening) step[2] = part;
    latest = facts.iteration;
    opening = [];
  }
  const started = stored.some(({ type }) => type === 'session_started');
  return { session_id, erased, started, has_calls: stored.some(isCall), events };
}
