import type { Trajectory } from '../api/types.generated.ts';
import type { Tone } from '../ui/badges.tsx';
import { words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { outcomeOf } from './trajectory-data.ts';

const TONES = new Map<string, Tone>([
  ['success', 'calm'],
  ['partial_success', 'caution'],
  ['failure', 'warning'],
]);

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
