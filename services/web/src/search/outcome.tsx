import { Link } from 'react-router';
import type { Trajectory } from '../api/memory.ts';
import { isObject } from '../session/describe.ts';
import type { Tone } from '../ui/badges.tsx';
import { words } from '../ui/format.ts';

const TONES = new Map<unknown, Tone>([
  ['success', 'calm'],
  ['partial_success', 'caution'],
  ['failure', 'warning'],
]);

/** A client may have stored any JSON, so nothing in `data` is taken for granted. */
export function outcomeOf({ data: { outcome } }: Trajectory) {
  const { type, reasoning } = isObject(outcome) ? outcome : {};
  return {
    type: typeof type === 'string' ? type : 'unknown',
    reasons: Array.isArray(reasoning) ? reasoning.filter((reason) => typeof reason === 'string') : [],
  };
}

export function Outcome({ trajectory }: { trajectory: Trajectory }) {
  const { type } = outcomeOf(trajectory);
  return (
    <span className="badge" data-tone={TONES.get(type)}>
      <span className="one-line">{words(type)}</span>
    </span>
  );
}

export function Tags({ tags }: { tags: readonly string[] }) {
  return [...new Set(tags)].map((tag) => (
    <Link key={tag} className="badge tag" to={`/search?${new URLSearchParams({ tag })}`}>
      <span className="one-line">{tag}</span>
    </Link>
  ));
}

/** A summary's first line names the run; the rest tells of it. */
export function headlineOf({ searchable_summary, session_id }: Trajectory) {
  const [first = '', ...rest] = (searchable_summary ?? '').trim().split('\n');
  return { title: first.replace(/^Task: /, '') || session_id, rest: rest.join('\n') };
}
