import type { Event, EventType } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { baseline } from './built-in/baseline.ts';
import { silence } from './built-in/silence.ts';
import { guarded, isTrusted, lastingMemory } from './guard.ts';
import { LESSON, nextLessonState } from './lessons/lesson.ts';
import type { ObserverConfig } from './observer.ts';
import { runObserver, updateMemory } from './run-observer.ts';
import { checkObservers } from './settings.ts';
import { blankObserver, copyOf, type ObserverState, type SessionState } from './state.ts';

/** One observer's part of a step. Each method gives its next state, which is undefined while it needs none. */
export interface Member {
  readonly name: string;
  remember(own: ObserverState | undefined, state: SessionState, event: Event): ObserverState | undefined;
  observe?(own: ObserverState, state: SessionState, event: Event, isCall: boolean): ObserverState;
}

/** The observers that run on a session. */
export interface Lineup {
  /** The configured ones, each with the state at its own place, and then those that keep one only once they need it. */
  membersFor(state: SessionState, event: Event): readonly Member[];
  readonly blankStates: readonly ObserverState[];
  /** A state saved under another lineup keeps what belongs to the observers that remain. */
  fit(saved: readonly ObserverState[]): readonly ObserverState[];
  /** Built-in observers forget what they have seen. A user's own keep all. */
  retire(saved: readonly ObserverState[]): readonly ObserverState[];
}

export interface LineupOptions {
  readonly mask: Mask;
  readonly lessons: boolean;
  readonly baseline: boolean;
}

/** With `begunBy`, the observer has no state, and costs nothing, until an event of that type comes. */
function memberOf({ observer, trigger }: ObserverConfig, mask: Mask, begunBy?: EventType): Member {
  const entry = {
    observer: guarded(observer),
    trigger: trigger ?? observer.defaultTrigger ?? { on_every_call: true },
    mask,
    // Built-in observers mask what they quote, and the rest of their words are ours.
    maskFinding: isTrusted(observer) ? (text: string) => text : mask,
  };
  return {
    name: observer.name,
    remember: (own, state, event) =>
      own || event.type === begunBy
        ? updateMemory(entry, own ?? blankObserver(observer.name), state, event)
        : own,
    observe: (own, state, event, isCall) => runObserver(entry, own, state, event, isCall),
  };
}

/** Whether an event can give one of the optional members its first state. Until then a step leaves them out. */
function mayBeginOptional({ window }: SessionState, { type }: Event): boolean {
  if (type === 'tool_invoked') return window.calls.at(-1)?.error_hash !== 0;
  return type === 'baseline_given' || type === 'silence_noticed';
}

export function createLineup(observers: readonly ObserverConfig[], options: LineupOptions): Lineup {
  checkObservers(observers);
  const { mask } = options;
  const lessons: Member = {
    name: LESSON,
    remember: (own, state, event) => nextLessonState(own, state, event, mask),
  };
  const optional = [
    ...(options.lessons ? [lessons] : []),
    ...(options.baseline ? [memberOf({ observer: baseline }, mask, 'baseline_given')] : []),
    memberOf({ observer: silence }, mask, 'silence_noticed'),
    // A user's own observer may have taken the name.
  ].filter(({ name }) => !observers.some(({ observer }) => observer.name === name));
  const configured = observers.map((config) => memberOf(config, mask));
  const all = [...configured, ...optional];
  const optionalNames = new Set(optional.map(({ name }) => name));
  const blankStates = observers.map(({ observer }) => blankObserver(observer.name));
  const isInPlace = ({ name }: ObserverState, at: number) =>
    at < blankStates.length ? name === blankStates[at]?.name : optionalNames.has(name);

  return {
    membersFor: (state, event) =>
      state.observers.length > blankStates.length || mayBeginOptional(state, event) ? all : configured,
    blankStates,
    fit(saved) {
      if (saved.length >= blankStates.length && saved.every(isInPlace)) return saved;
      const kept = blankStates.map((own) => saved.find(({ name }) => name === own.name) ?? own);
      return [...kept, ...saved.filter(({ name }) => optionalNames.has(name))];
    },
    retire: (saved) =>
      saved.flatMap((own) => {
        const observer = observers.find((config) => config.observer.name === own.name)?.observer;
        if (observer && !isTrusted(observer)) return own;
        const { name, dismissed } = own;
        const memory = observer && lastingMemory(observer, own.memory);
        return observer || dismissed ? copyOf({ name, ran_at_call: 0, dismissed, memory }) : [];
      }),
  };
}
