import { type Assessment, type Event, HOUSEKEEPING_TYPES, type SessionRef } from '@trimtab/events';
import { type Mask, maskCredentials } from '@trimtab/mask';
import type { Price } from '@trimtab/pricing';
import { applyEvent } from './apply-event.ts';
import { defaultObservers } from './built-in/index.ts';
import { DEFAULT_SILENCE_SECONDS, secondsUntilSilent } from './built-in/silence.ts';
import { isTrusted } from './guard.ts';
import { createLineup } from './lineup.ts';
import type { ObserverConfig } from './observer.ts';
import { matches, type Policy } from './policy.ts';
import { comesAfterRetirement, retired } from './retirement.ts';
import {
  DEFAULT_MAX_AGE_CALLS,
  type Draft,
  HISTORY_LENGTH,
  initialState,
  type ObserverState,
  type SessionState,
} from './state.ts';
import { excerpt } from './wording.ts';

export interface FoldOptions {
  /** Default: every built-in observer, with its default trigger. */
  readonly observers?: readonly ObserverConfig[];
  /** Calls after which an assessment leaves the context block. Default 20. */
  readonly maxAgeCalls?: number;
  /** Applied to all text that an assessment or the state keeps. Default: maskCredentials. */
  readonly mask?: Mask;
  /** Prices model calls that carry no `cost_usd`. Without it they are unpriced. */
  readonly price?: Price;
  /** False passes over `lesson_found` events, and keeps nothing for them. Default true. */
  readonly lessons?: boolean;
  /** False passes over `baseline_given` events. Default true. */
  readonly baseline?: boolean;
  /** How long a working session may say nothing, or 0 for any time. Default 600. */
  readonly silenceSeconds?: number;
  /** The first that matches a session applies to it. */
  readonly policies?: readonly Policy[];
}

export interface ObserverFailure {
  readonly observer_name: string;
  readonly message: string;
}

export interface Step {
  readonly state: SessionState;
  readonly assessments: readonly Assessment[];
  readonly failures: readonly ObserverFailure[];
}

export interface Fold {
  /** True when it runs no observer of a user's. */
  readonly isBuiltIn: boolean;
  initial(ref: SessionRef): SessionState;
  /** Pure. The caller removes repeats of an `event_id` first: a bounded state cannot remember them all. */
  step(state: SessionState, event: Event): Step;
  /** What is kept of a session that ended an hour ago. */
  retire(state: SessionState): SessionState;
  /** How long after its last event a session counts as silent. Undefined when it never does, or does already. */
  secondsUntilSilent(state: SessionState): number | undefined;
}

const NONE: readonly never[] = Object.freeze([]);

export function createFold(options: FoldOptions = {}): Fold {
  const {
    observers = defaultObservers(),
    maxAgeCalls = DEFAULT_MAX_AGE_CALLS,
    mask = maskCredentials,
  } = options;
  const {
    policies = [],
    silenceSeconds = DEFAULT_SILENCE_SECONDS,
    lessons = true,
    baseline = true,
  } = options;
  const eventOptions = { maxAgeCalls, mask, price: options.price };
  const prepare = (policy: Policy) => ({
    ...policy,
    lineup: createLineup(policy.observers ?? observers, { mask, lessons, baseline }),
  });
  const general = prepare({ match: {} });
  const particular = policies.map(prepare);

  /** Looked up at each step, since a session's agent or labels may come after its first event. */
  function policyOf(state: SessionState) {
    for (const policy of particular) if (matches(policy.match, state)) return policy;
    return general;
  }

  const retire = (state: SessionState) => retired(state, policyOf(state).lineup.retire(state.observers));

  function step(before: SessionState, event: Event): Step {
    if (HOUSEKEEPING_TYPES.has(event.type)) return { state: before, assessments: NONE, failures: NONE };
    const current = comesAfterRetirement(before, event) ? retire(before) : before;
    let state: Draft<SessionState> = applyEvent(current, event, eventOptions);
    const { lineup, budget } = policyOf(state);
    state.observers = lineup.fit(state.observers);
    if (state.usage.defaults !== budget) state.usage = { ...state.usage, defaults: budget };
    const isCall = state.call_index > before.call_index;
    let assessments: readonly Assessment[] = NONE;
    let failures: readonly ObserverFailure[] = NONE;
    const { blankStates } = lineup;
    const members = lineup.membersFor(state, event);
    for (let i = 0; i < members.length; i++) {
      const member = members[i] as (typeof members)[number];
      const at = i < blankStates.length ? i : placeOf(member.name, state.observers, blankStates.length);
      const own = at < state.observers.length ? state.observers[at] : undefined;
      let next = own;
      try {
        next = member.remember(own, state, event);
        if (next && member.observe) next = member.observe(next, state, event, isCall);
      } catch (error) {
        const message = excerpt(mask(describe(error)), 500);
        failures = [...failures, { observer_name: member.name, message }];
      }
      if (next === own || !next) continue;
      const made = next.shown !== own?.shown ? next.shown : undefined;
      if (made) assessments = [...assessments, made];
      // The state is this step's own, unless a user's observer has seen it and so frozen it.
      if (Object.isFrozen(state)) state = { ...state };
      const all = state.observers.slice();
      all[at] = next;
      state.observers = all;
      if (made) state.history = appendToHistory(state, made, next.standing?.pattern ?? '');
    }
    return { state, assessments, failures };
  }

  const all = [...observers, ...policies.flatMap((policy) => policy.observers ?? [])];
  return {
    isBuiltIn: all.every(({ observer }) => isTrusted(observer)),
    initial: (ref) => initialState(ref, maxAgeCalls, general.lineup.blankStates),
    step,
    retire,
    secondsUntilSilent: (state) =>
      secondsUntilSilent(state, policyOf(state).silence_seconds ?? silenceSeconds),
  };
}

/** Where an observer's state stands, or else the end of the list. */
function placeOf(name: string, states: readonly ObserverState[], from: number): number {
  let at = from;
  while (at < states.length && states[at]?.name !== name) at++;
  return at;
}

function describe(error: unknown): string {
  if (typeof error === 'string') return error;
  const message = (error as Error | undefined)?.message;
  return typeof message === 'string' ? message : 'threw something that is not an Error';
}

function appendToHistory({ history }: SessionState, assessment: Assessment, pattern: string) {
  const { assessment_id, observer_name, severity, call_index } = assessment;
  return [
    ...history.slice(1 - HISTORY_LENGTH),
    { assessment_id, observer_name, severity, call_index, pattern },
  ];
}
