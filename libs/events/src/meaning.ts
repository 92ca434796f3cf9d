import type { EventType } from './event-json.ts';
import type { Severity } from './types.generated.ts';

export const SEVERITY_RANK: Readonly<Record<Severity, number>> = { info: 0, caution: 1, warning: 2 };

/** Events that record what was done to stored data. They are not part of any agent's run. */
export const HOUSEKEEPING_TYPES: ReadonlySet<EventType> = new Set([
  'trajectory_saved',
  'trajectory_processed',
  'trajectory_deleted',
  'session_erased',
  'lesson_deleted',
]);

export const TURN_KINDS = ['prompt', 'reply', 'tool_call', 'tool_result'] as const;
export type TurnKind = (typeof TURN_KINDS)[number];
