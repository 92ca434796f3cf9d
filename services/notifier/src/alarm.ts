import {
  type Assessment,
  cutText,
  DEFAULT_PROJECT,
  formatTime,
  type Micros,
  pathSegment,
} from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { type SessionState, sessionStatus } from '@trimtab/observers';

/** An assessment as a receiver gets it. What comes from the session is null or empty when its state is lost. */
export interface Alarm extends Omit<Assessment, 'timestamp' | 'observations' | 'suggestions'> {
  readonly timestamp: string;
  readonly agent_id: string | null;
  readonly task: string | null;
  readonly labels: Readonly<Record<string, string>>;
  readonly cost_usd: number | null;
  readonly tokens_used: number | null;
  /** The session is in a feedback holdout, so its agent was not told. */
  readonly feedback_withheld: boolean;
  readonly link: string;
}

export type TimedAssessment = Assessment & { readonly timestamp: Micros };

/** Our own observers write no more. Another producer on the topic may. */
const MAX_SUMMARY_LENGTH = 1000;

export function linkTo(publicUrl: string, path: string, project: string, call = 0): string {
  const url = new URL(path, publicUrl.replace(/\/?$/, '/'));
  if (call > 0) url.searchParams.set('call', String(call));
  if (project !== DEFAULT_PROJECT) url.searchParams.set('project', project);
  return url.href;
}

export function toAlarm(
  assessment: TimedAssessment,
  state: SessionState | undefined,
  { mask, publicUrl }: { mask: Mask; publicUrl: string },
): Alarm {
  const { assessment_id, session_id, project, observer_name, severity, call_index } = assessment;
  const status = state && sessionStatus(state);
  return {
    assessment_id,
    session_id,
    project,
    observer_name,
    severity,
    summary: cutText(mask(assessment.summary), MAX_SUMMARY_LENGTH),
    call_index,
    timestamp: formatTime(assessment.timestamp),
    agent_id: state?.agent_id ?? null,
    task: state?.task ?? null,
    labels: state?.labels ?? {},
    cost_usd: status?.cost_usd ?? null,
    tokens_used: status?.tokens_used ?? null,
    feedback_withheld: state?.feedback_withheld ?? false,
    link: linkTo(publicUrl, `sessions/${pathSegment(session_id)}`, project, call_index),
  };
}
