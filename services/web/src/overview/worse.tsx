import { ArrowRight } from 'lucide-react';
import type { Overview } from '../api/overview.ts';
import type { Worsening } from '../api/types.generated.ts';
import { type GroupFilters, keyWord, narrowed } from '../filters/groups.tsx';
import { count, plural, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { sessionsUrl } from '../ui/url.ts';
import { MEASURES } from './measures.ts';

function whoOf({ key, name }: Worsening): string {
  if (key === null) return 'All runs';
  return name === null ? `Runs with no ${keyWord(key)}` : `${words(keyWord(key))} ${name}`;
}

function Change({ change, url }: { change: Worsening; url: string }) {
  const { title, format } = MEASURES[change.measure];
  const against =
    change.against === null ? 'the period before' : `${keyWord(change.key ?? '')} ${change.against}`;
  return (
    <li>
      <Link className="title-link one-line" to={url}>
        {whoOf(change)}
        <span className="for-readers">: {title}</span>
      </Link>
      <span className="worse-change">
        <span>{title}</span> {format(change.earlier_value)} <ArrowRight role="img" aria-label="became" />{' '}
        <strong className="toned" data-tone="warning">
          {format(change.value)}
        </strong>
      </span>
      <span className="faint one-line">
        {plural(change.runs, 'run')}, against {count(change.earlier_runs)} of {against}
      </span>
    </li>
  );
}

export function Worse({ overview, filters }: { overview: Overview; filters: GroupFilters }) {
  const { since, until, worse, worse_count, comparisons } = overview;
  const urlOf = ({ key, name, measure }: Worsening) =>
    sessionsUrl({ ...narrowed(filters, key, name), since, until, ...MEASURES[measure].runs });
  return (
    <Panel
      title="What got worse"
      aside={worse_count > worse.length && `the clearest ${worse.length} of ${worse_count}`}
    >
      {worse.length > 0 ? (
        <ul className="worse">
          {worse.map((change) => (
            <Change
              key={JSON.stringify([change.key, change.name, change.measure])}
              change={change}
              url={urlOf(change)}
            />
          ))}
        </ul>
      ) : (
        <p className="panel-body page-lead">
          {comparisons > 0
            ? `Nothing got worse by more than chance would explain, in ${plural(comparisons, 'comparison')}.`
            : 'Too few runs to tell. It takes 10 in this period and 10 in the one before, or 10 of each of two versions.'}
        </p>
      )}
    </Panel>
  );
}
