import { useLocation } from 'react-router';
import { Link } from '../ui/link.tsx';

/** Pages by the cursor in the URL, so that a link names its page, and news rereads only the rows in view. */
export function Pager({ next }: { next: string | null }) {
  const { pathname, search, state } = useLocation();
  const cursor = new URLSearchParams(search).get('cursor') ?? '';
  // The cursors of the pages before, which someone who came by a link does not have.
  const trail: readonly string[] = state?.trail ?? [];
  if (!cursor && !next) return null;
  function link(text: string, to: string, before: readonly string[]) {
    const params = new URLSearchParams(search);
    params.delete('cursor');
    if (to) params.set('cursor', to);
    return (
      <Link
        className="button"
        to={`${pathname}?${params}`}
        state={{ trail: before }}
        onClick={() => document.querySelector('main')?.focus()}
      >
        {text}
      </Link>
    );
  }
  const previous = trail.at(-1);
  return (
    <nav className="panel-foot cluster pager" aria-label="Pages">
      {cursor && link('First page', '', [])}
      {previous !== undefined && link('Previous page', previous, trail.slice(0, -1))}
      {next && link('Next page', next, [...trail, cursor])}
    </nav>
  );
}
