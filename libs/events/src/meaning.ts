import { LIMITS } from './limits.ts';
import type { Micros } from './time.ts';
import type { Event, Severity } from './types.generated.ts';

export type EventType = Event['type'];

export const SEVERITY_RANK: Readonly<Record<Severity, number>> = { info: 0, caution: 1, warning: 2 };

/** Events that record what was done to stored data. They are not part of any agent's run. */
export const HOUSEKEEPING_TYPES: ReadonlySet<EventType> = new Set([
  'trajectory_saved',
  'trajectory_processed',
  'trajectory_deleted',
  'session_erased',
  'lesson_deleted',
]);

/** What Trimtab or a person adds to a run, perhaps long after it. The agent has not spoken, and the run is no longer. */
export const REMARK_TYPES: ReadonlySet<EventType> = new Set([
  'feedback_replied',
  'feedback_offered',
  'feedback_withheld',
  'lesson_found',
  'verdict_given',
  'assessment_rated',
  'silence_noticed',
  'baseline_given',
  'children_counted',
]);

/** Events that show an ended session to have resumed. */
export const RESUMING_TYPES: ReadonlySet<EventType> = new Set([
  'session_started',
  'message',
  'llm_called',
  'tool_invoked',
]);

export const VERDICT_OUTCOMES = ['success', 'partial_success', 'failure'] as const;
export type VerdictOutcome = (typeof VERDICT_OUTCOMES)[number];
export const RATINGS = ['right', 'wrong'] as const;

/** Fields that take one of a few words. They are strings in Avro, where an enum could not grow without a default. */
export const FIXED_WORDS: Readonly<
  Partial<Record<EventType, readonly [field: string, words: readonly string[]]>>
> = {
  feedback_replied: ['reply', ['acknowledge', 'dismiss']],
  verdict_given: ['outcome', VERDICT_OUTCOMES],
  assessment_rated: ['rating', RATINGS],
};

type Labels = Readonly<Record<string, string>>;

/** A session's labels with some more. New names beyond the limit are left out. */
export function withLabels(labels: Labels, more: Labels): Labels {
  return Object.fromEntries(Object.entries({ ...labels, ...more }).slice(0, LIMITS.labels.count));
}

/** An event that took longer than this to reach the log is history, as in an import. */
const MAX_DELAY_MICROS = 60_000_000;

/** Whether an event came from an agent that is running, and not from a file. */
export const cameLive = (timestamp: Micros | undefined, receivedAt: Micros): boolean =>
  timestamp !== undefined && receivedAt - timestamp < MAX_DELAY_MICROS;

export const TURN_KINDS = ['prompt', 'reply', 'tool_call', 'tool_result'] as const;
export type TurnKind = (typeof TURN_KINDS)[number];
