import { type Assessment, type Event, HOUSEKEEPING_TYPES, type SessionRef } from '@trimtab/events';
import { type Mask, maskCredentials } from '@trimtab/mask';
import type { Price } from '@trimtab/pricing';
import { applyEvent } from './apply-event.ts';
import { defaultObservers } from './built-in/index.ts';
import { guarded, isTrusted } from './guard.ts';
import { LESSON, lessonStateOf, nextLessonState } from './lessons/lesson.ts';
import type { ObserverConfig } from './observer.ts';
import { type ConfiguredObserver, runObserver, updateMemory } from './run-observer.ts';
import { checkObservers } from './settings.ts';
import {
  blankObserver,
  DEFAULT_MAX_AGE_CALLS,
  type Draft,
  HISTORY_LENGTH,
  initialState,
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
}

const NONE: readonly never[] = Object.freeze([]);

export function createFold(options: FoldOptions = {}): Fold {
  const {
    observers = defaultObservers(),
    maxAgeCalls = DEFAULT_MAX_AGE_CALLS,
    mask = maskCredentials,
  } = options;
  checkObservers(observers);
  const eventOptions = { maxAgeCalls, mask, price: options.price };
  const configured = observers.map(
    ({ observer, trigger }): ConfiguredObserver => ({
      observer: guarded(observer),
      trigger: trigger ?? observer.defaultTrigger ?? { on_every_call: true },
      mask,
      // Built-in observers mask what they quote, and the rest of their words are ours.
      maskFinding: isTrusted(observer) ? (text) => text : mask,
    }),
  );
  // A user's own observer may have taken the name.
  const givesLessons =
    options.lessons !== false && !observers.some(({ observer }) => observer.name === LESSON);
  const blankStates = observers.map(({ observer }) => blankObserver(observer.name));

  /** A state saved under another configuration keeps what belongs to the observers that remain. */
  function withConfiguredObservers(state: SessionState): SessionState {
    const saved = state.observers;
    const lessons = givesLessons ? lessonStateOf(state) : undefined;
    const savedCount = saved.length - (lessons ? 1 : 0);
    if (savedCount === blankStates.length && blankStates.every(({ name }, i) => name === saved[i]?.name))
      return state;
    const kept = blankStates.map((own) => saved.find(({ name }) => name === own.name) ?? own);
    return { ...state, observers: lessons ? [...kept, lessons] : kept };
  }

  function step(before: SessionState, event: Event): Step {
    if (HOUSEKEEPING_TYPES.has(event.type)) return { state: before, assessments: NONE, failures: NONE };
    let state: Draft<SessionState> = applyEvent(withConfiguredObservers(before), event, eventOptions);
    const isCall = state.call_index > before.call_index;
    let assessments: readonly Assessment[] = NONE;
    let failures: readonly ObserverFailure[] = NONE;
    // Lessons come last, and take no trigger.
    const count = configured.length + (givesLessons ? 1 : 0);
    for (let i = 0; i < count; i++) {
      const entry = configured[i];
      const own = state.observers[i];
      let next = own;
      try {
        if (entry && next) {
          next = updateMemory(entry, next, state, event);
          next = runObserver(entry, next, state, event, isCall);
        } else next = nextLessonState(state, event, mask);
      } catch (error) {
        const message = excerpt(mask(describe(error)), 500);
        failures = [...failures, { observer_name: own?.name ?? LESSON, message }];
      }
      if (next === own || !next) continue;
      const made = next.shown !== own?.shown ? next.shown : undefined;
      if (made) assessments = [...assessments, made];
      // The state is this step's own, unless a user's observer has seen it and so frozen it.
      if (Object.isFrozen(state)) state = { ...state };
      const all = state.observers.slice();
      all[i] = next;
      state.observers = all;
      if (made) state.history = appendToHistory(state, made, next.standing?.pattern ?? '');
    }
    return { state, assessments, failures };
  }

  const isBuiltIn = observers.every(({ observer }) => isTrusted(observer));
  return { isBuiltIn, initial: (ref) => initialState(ref, maxAgeCalls, blankStates), step };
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
