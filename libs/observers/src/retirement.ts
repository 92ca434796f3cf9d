import { type Event, REMARK_TYPES, type SessionRef } from '@trimtab/events';
import {
  DEFAULT_MAX_AGE_CALLS,
  initialState,
  isBlank,
  type ObserverState,
  type SessionState,
} from './state.ts';
import { NO_USAGE, type Usage } from './usage.ts';

// An hour after its end, a session's recent calls say nothing about what it does next. A retired session keeps its
// totals and what it was told, which is little enough to store for ever.

export const RETIRED_AFTER_MS = 3_600_000;

/** Whether the event finds the session retired. The fold goes by this, so it needs no word from the store. */
export const comesAfterRetirement = ({ ended, time }: SessionState, { type, timestamp }: Event): boolean =>
  ended &&
  time !== undefined &&
  timestamp !== undefined &&
  timestamp - time >= RETIRED_AFTER_MS * 1000 &&
  !REMARK_TYPES.has(type);

export const isRetired = ({ ended, call_index, window }: SessionState): boolean =>
  ended && call_index > 0 && window.calls.length === 0;

/** `observers` is what is left of their states. */
export function retired(state: SessionState, observers: readonly ObserverState[]): SessionState {
  const { agent_id, labels, event_count, heard_at_event, call_index, time, feedback_withheld, usage } = state;
  return {
    ...initialState(state, state.max_age_calls, observers),
    agent_id,
    labels,
    event_count,
    heard_at_event,
    call_index,
    time,
    ended: true,
    feedback_withheld,
    usage,
  };
}

type Spent = 'started_at' | 'tokens_used' | 'cost_usd' | 'priced_calls' | 'unpriced_calls';

/** What most sessions leave as it began. */
type Rare = Partial<
  Pick<SessionState, 'labels' | 'heard_at_event' | 'feedback_withheld' | 'max_age_calls' | 'observers'> & {
    usage: Omit<Usage, Spent>;
  }
>;

/** A retired session as JSON, without the names of its fields and without its own ids. */
export type Remains = [
  event_count: number,
  call_index: number,
  time: number | null,
  elapsed: number | null,
  agent_id: string | null,
  tokens_used: number,
  cost_usd: number,
  priced_calls: number,
  unpriced_calls: number,
  rare?: Rare,
];

const isEmpty = (value: object) => JSON.stringify(value) === '{}';

export function remainsOf(state: SessionState): Remains {
  const { event_count, time, labels, heard_at_event, max_age_calls } = state;
  const { started_at, tokens_used, cost_usd, priced_calls, unpriced_calls, ...usage } = state.usage;
  const { limits, ...rest } = usage;
  const observers = state.observers.filter((own) => !isBlank(own));
  const rare: Rare = {
    ...(!isEmpty(labels) && { labels }),
    ...(heard_at_event !== event_count && { heard_at_event }),
    ...(state.feedback_withheld && { feedback_withheld: true }),
    ...(max_age_calls !== DEFAULT_MAX_AGE_CALLS && { max_age_calls }),
    ...(observers.length > 0 && { observers }),
    ...(!(isEmpty(limits) && isEmpty(rest)) && { usage }),
  };
  const elapsed = time === undefined || started_at === undefined ? null : time - started_at;
  const remains: Remains = [
    event_count,
    state.call_index,
    time ?? null,
    elapsed,
    state.agent_id ?? null,
    tokens_used,
    cost_usd,
    priced_calls,
    unpriced_calls,
  ];
  if (!isEmpty(rare)) remains.push(rare);
  return remains;
}

export function fromRemains(ref: SessionRef, remains: Remains): SessionState {
  const [
    event_count,
    call_index,
    time,
    elapsed,
    agent_id,
    tokens_used,
    cost_usd,
    priced_calls,
    unpriced_calls,
    rare,
  ] = remains;
  const started_at = time === null || elapsed === null ? undefined : time - elapsed;
  return {
    ...initialState(ref, DEFAULT_MAX_AGE_CALLS, []),
    agent_id: agent_id ?? undefined,
    event_count,
    heard_at_event: event_count,
    call_index,
    time: time ?? undefined,
    ended: true,
    ...rare,
    usage: { ...NO_USAGE, ...rare?.usage, started_at, tokens_used, cost_usd, priced_calls, unpriced_calls },
  };
}
