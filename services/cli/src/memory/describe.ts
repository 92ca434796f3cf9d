import type { TrajectorySearch, TurnHit } from '@trimtab/memory';
import { indent, paint, plain } from '../output.ts';

const SNIPPET_LENGTH = 300;
const LEAD_LENGTH = 60;

/** The part of a text around the query's longest word that it has, which is most often the telling one. */
export function snippet(content: string, query: string, maxLength = SNIPPET_LENGTH): string {
  const text = content.replace(/\s+/g, ' ').trim();
  if (text.length <= maxLength) return text;
  const lower = text.toLowerCase();
  const words = query.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  const word = [query.toLowerCase(), ...words.toSorted((a, b) => b.length - a.length)].find((one) =>
    lower.includes(one),
  );
  const start = Math.max(0, Math.min(lower.indexOf(word ?? '') - LEAD_LENGTH, text.length - maxLength));
  const end = start + maxLength;
  return `${start > 0 ? '...' : ''}${text.slice(start, end).toWellFormed()}${end < text.length ? '...' : ''}`;
}

const entry = (session: string, details: readonly (string | null)[], text: string) =>
  `${paint('bold', plain(session))}  ${paint('dim', plain(details.filter(Boolean).join('  ')))}\n${indent(plain(text), '  ')}`;

export function describeTurn({ score, record }: TurnHit, query: string): string {
  const { session_id, turn_idx, kind, tool_name, content } = record;
  return entry(
    session_id,
    [`turn ${turn_idx}`, kind, tool_name, `score ${score.toFixed(2)}`],
    snippet(content, query),
  );
}

export function describeTrajectory({ trajectory, similarity }: TrajectorySearch['results'][number]): string {
  const { session_id, agent_id, outcome_score, searchable_summary } = trajectory;
  const details = [
    agent_id,
    `similarity ${similarity.toFixed(2)}`,
    `outcome score ${outcome_score ?? 'none'}`,
  ];
  return entry(session_id, details, searchable_summary ?? '');
}
