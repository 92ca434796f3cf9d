import { type FeedbackReplied, SEVERITY_RANK } from '@trimtab/events';
import type { Mark, ObserverState, SessionState } from './state.ts';

const MAX_DISMISSED = 8;

export const isWorse = (mark: Mark, than: Mark): boolean =>
  SEVERITY_RANK[mark.severity] > SEVERITY_RANK[than.severity];

export function isDismissed({ dismissed }: ObserverState, mark: Mark): boolean {
  return dismissed?.some((old) => old.pattern === mark.pattern && !isWorse(mark, old)) ?? false;
}

/** A reply that names neither an assessment nor an observer answers everything in the context block. */
export function applyReply(state: SessionState, reply: FeedbackReplied): readonly ObserverState[] {
  return state.observers.map((own) => {
    const mark = repliedMark(state, own, reply);
    if (!mark) return own;
    const { standing } = own;
    const answersShown = standing?.pattern === mark.pattern && !isWorse(standing, mark);
    const next = answersShown ? { ...own, shown: undefined } : own;
    if (reply.reply !== 'dismiss' || isDismissed(own, mark)) return next;
    const others = own.dismissed?.filter((old) => old.pattern !== mark.pattern) ?? [];
    return { ...next, dismissed: [...others, mark].slice(-MAX_DISMISSED) };
  });
}

function repliedMark(state: SessionState, own: ObserverState, reply: FeedbackReplied): Mark | undefined {
  const { assessment_id, observer_name } = reply;
  if (!assessment_id) return !observer_name || observer_name === own.name ? own.standing : undefined;
  if (assessment_id === own.shown?.assessment_id) return own.standing;
  const past = state.history.find((entry) => entry.assessment_id === assessment_id);
  return past?.observer_name === own.name ? { pattern: past.pattern, severity: past.severity } : undefined;
}
