import type { Assessment, Json, Micros, SessionRef, Severity } from '@trimtab/events';
import { type Activity, IDLE } from './activity.ts';
import { type Durations, NO_DURATIONS } from './calls/durations.ts';
import type { StaleRun } from './calls/stale-run.ts';
import { type CallWindow, EMPTY_WINDOW } from './calls/window.ts';
import { type Dialogue, NO_DIALOGUE } from './dialogue/dialogue.ts';
import { NO_USAGE, type Usage } from './usage.ts';

export const DEFAULT_MAX_AGE_CALLS = 20;
export const HISTORY_LENGTH = 8;
export const NO_LABELS: SessionState['labels'] = Object.freeze({});

/** What is kept of an assessment once a newer one has taken its place. */
export interface PastAssessment {
  readonly assessment_id: string;
  readonly observer_name: string;
  readonly severity: Severity;
  readonly call_index: number;
  /** Empty for a plain report. */
  readonly pattern: string;
}

/** A pattern, and the gravest that the agent has been told of it. */
export interface ReportedPattern {
  readonly pattern: string;
  readonly severity: Severity;
}

export interface ObserverState {
  readonly name: string;
  /** The observer's own trigger clock. */
  readonly ran_at_call: number;
  readonly ran_at_time?: Micros;
  /** What it last reported, until that ends. */
  readonly standing?: ReportedPattern;
  /** The assessment in the context block. A reply takes it out. */
  readonly shown?: Assessment;
  /** The last call at which `shown` was found to hold; its age counts from here. */
  readonly held_at_call?: number;
  readonly dismissed?: readonly ReportedPattern[];
  readonly memory?: Json;
}

export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** Spelled out, so that all have one shape: spreading objects of mixed shapes is several times slower. */
export function copyOf(own: ObserverState): Draft<ObserverState> {
  const { name, ran_at_call, ran_at_time, standing, shown, held_at_call, dismissed, memory } = own;
  return { name, ran_at_call, ran_at_time, standing, shown, held_at_call, dismissed, memory };
}

export const blankObserver = (name: string): ObserverState => copyOf({ name, ran_at_call: 0 });

export function isBlank(own: ObserverState): boolean {
  return (
    own.ran_at_call === 0 &&
    (own.ran_at_time ?? own.held_at_call ?? own.dismissed) === undefined &&
    own.memory === undefined
  );
}

/** All that the fold knows of a session. Every list in it is bounded. */
export interface SessionState extends SessionRef {
  /** The first that an event named. */
  readonly agent_id: string | undefined;
  /** Masked, as is the task. */
  readonly labels: Readonly<Record<string, string>>;
  /** How the task, or else the first prompt, begins. */
  readonly task: string | undefined;
  readonly max_age_calls: number;
  readonly event_count: number;
  /** The count at the agent's own last event. */
  readonly heard_at_event: number;
  readonly activity: Activity;
  readonly call_index: number;
  /** The latest event time. */
  readonly time: Micros | undefined;
  readonly ended: boolean;
  readonly feedback_withheld: boolean;
  readonly usage: Usage;
  readonly window: CallWindow;
  readonly stale_run: StaleRun | undefined;
  readonly durations: Durations;
  readonly dialogue: Dialogue;
  /** Failed calls in a row, which may be more than the window holds. */
  readonly consecutive_errors: number;
  readonly observers: readonly ObserverState[];
  /** The latest assessments, oldest first. */
  readonly history: readonly PastAssessment[];
}

export function initialState(
  { project, session_id }: SessionRef,
  maxAgeCalls: number,
  observers: readonly ObserverState[],
): SessionState {
  return {
    project,
    session_id,
    agent_id: undefined,
    labels: NO_LABELS,
    task: undefined,
    max_age_calls: maxAgeCalls,
    event_count: 0,
    heard_at_event: 0,
    activity: IDLE,
    call_index: 0,
    time: undefined,
    ended: false,
    feedback_withheld: false,
    usage: NO_USAGE,
    window: EMPTY_WINDOW,
    stale_run: undefined,
    durations: NO_DURATIONS,
    dialogue: NO_DIALOGUE,
    consecutive_errors: 0,
    observers,
    history: [],
  };
}
