import { type FeedbackReplied, SEVERITY_RANK } from '@trimtab/events';
import type { ObserverState, ReportedPattern, SessionState } from './state.ts';

const MAX_DISMISSED = 8;

export const isWorse = (reported: ReportedPattern, than: ReportedPattern): boolean =>
  SEVERITY_RANK[reported.severity] > SEVERITY_RANK[than.severity];

export function isDismissed({ dismissed }: ObserverState, reported: ReportedPattern): boolean {
  return dismissed?.some((old) => old.pattern === reported.pattern && !isWorse(reported, old)) ?? false;
}

/** A reply that names neither an assessment nor an observer answers everything in the context block. */
export function applyReply(state: SessionState, reply: FeedbackReplied): readonly ObserverState[] {
  return state.observers.map((own) => {
    const reported = repliedPattern(state, own, reply);
    if (!reported) return own;
    const { standing } = own;
    const answersShown = standing?.pattern === reported.pattern && !isWorse(standing, reported);
    const next = answersShown ? { ...own, shown: undefined } : own;
    if (reply.reply !== 'dismiss' || isDismissed(own, reported)) return next;
    const others = own.dismissed?.filter((old) => old.pattern !== reported.pattern) ?? [];
    return { ...next, dismissed: [...others, reported].slice(-MAX_DISMISSED) };
  });
}

function repliedPattern(
  state: SessionState,
  own: ObserverState,
  reply: FeedbackReplied,
): ReportedPattern | undefined {
  const { assessment_id, observer_name } = reply;
  if (!assessment_id) return !observer_name || observer_name === own.name ? own.standing : undefined;
  if (assessment_id === own.shown?.assessment_id) return own.standing;
  const past = state.history.find((entry) => entry.assessment_id === assessment_id);
  return past?.observer_name === own.name ? { pattern: past.pattern, severity: past.severity } : undefined;
}
