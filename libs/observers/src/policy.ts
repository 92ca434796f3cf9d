import type { Budget } from '@trimtab/events';
import type { ObserverConfig } from './observer.ts';

/** Every part that is given must fit. In each value, `*` stands for any text. */
export interface Match {
  readonly agent_id?: string | undefined;
  readonly project?: string | undefined;
  readonly labels?: Readonly<Record<string, string>> | undefined;
}

/** Whose session it is. */
export interface Identity {
  readonly project: string;
  readonly agent_id: string | undefined;
  readonly labels: Readonly<Record<string, string>>;
}

export type DefaultBudget = Omit<Budget, 'deadline' | 'elapsed_seconds' | 'tokens_used'>;

/** What holds for some agents. A part that is left out is the same as for all others. */
export interface Policy {
  readonly match: Match;
  /** For each limit that the session does not set. */
  readonly budget?: DefaultBudget | undefined;
  readonly silence_seconds?: number | undefined;
  readonly observers?: readonly ObserverConfig[] | undefined;
}

function fits(pattern: string | undefined, value: string | undefined): boolean {
  if (pattern === undefined || pattern === value) return true;
  if (value === undefined || !pattern.includes('*')) return false;
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop() as string;
  if (!value.startsWith(first)) return false;
  let at = first.length;
  for (const part of middle) {
    const found = value.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return value.length - last.length >= at && value.endsWith(last);
}

export function matches(match: Match, { project, agent_id, labels }: Identity): boolean {
  if (!fits(match.agent_id, agent_id) || !fits(match.project, project)) return false;
  for (const name in match.labels)
    if (!fits(match.labels[name], Object.hasOwn(labels, name) ? labels[name] : undefined)) return false;
  return true;
}
