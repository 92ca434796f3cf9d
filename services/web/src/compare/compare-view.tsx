import { ArrowLeftRight } from 'lucide-react';
import { useRef, useState } from 'react';
import { type Outline, useOutline } from '../api/history.ts';
import { useSession } from '../api/sessions.ts';
import type { Session } from '../api/types.generated.ts';
import { isActive, titleOf } from '../session/summary.tsx';
import { Legend, type Series } from '../ui/bars.tsx';
import { count } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Page, Panel } from '../ui/page.tsx';
import { Failure, Loaded } from '../ui/states.tsx';
import { useNow } from '../ui/text.tsx';
import { compareUrl, sessionUrl, useSettings } from '../ui/url.ts';
import { CALLS_TITLE, Calls } from './calls.tsx';
import { RunFacts, RunPicker } from './run-picker.tsx';
import { RUN_A, RUN_B, TokenRace, Totals } from './totals.tsx';
import './compare.css';

function Picked({ id }: { id: string }) {
  return (
    <Loaded query={useSession(id)}>
      {(session) => (
        <div className="panel-body">
          <Link className="title-link clamp" to={sessionUrl(id)}>
            {titleOf(session)}
          </Link>
          <RunFacts session={session} />
        </div>
      )}
    </Loaded>
  );
}

function Side({
  run,
  id,
  other,
  onPick,
}: {
  run: Series;
  id: string;
  other: string;
  onPick(id: string): void;
}) {
  const [changing, setChanging] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);
  function pick(picked: string) {
    setChanging(false);
    onPick(picked);
    // The list that had the focus is going.
    requestAnimationFrame(() => toggle.current?.focus({ preventScroll: true }));
  }
  return (
    <section className="panel compared-run" aria-label={run.label}>
      <div className="panel-head">
        <h2>
          <Legend series={[run]} />
        </h2>
        {id && (
          <button ref={toggle} type="button" className="button quiet" onClick={() => setChanging(!changing)}>
            {changing ? 'Cancel' : 'Change'} <span className="for-readers">{run.label}</span>
          </button>
        )}
      </div>
      {id && !changing ? (
        <Picked id={id} />
      ) : (
        <RunPicker label={run.label} other={other} takesFocus={changing} onPick={pick} />
      )}
    </section>
  );
}

/** Nothing is said of two runs from a part of one. */
function Incomplete({ outlines, total }: { outlines: readonly Outline[]; total: number }) {
  const unfinished = outlines.filter(({ query }) => query.data?.more !== false || query.error);
  const failed = unfinished.find(({ query }) => query.error)?.query;
  if (failed?.error)
    return <Failure error={failed.error} retry={() => unfinished.map(({ query }) => query.refetch())} />;
  const loaded = outlines.reduce((sum, { query }) => sum + (query.data?.items.length ?? 0), 0);
  const full = unfinished.filter((outline) => outline.full);
  return (
    <div className="panel-body cluster faint" role="status">
      {count(loaded)} of {count(total)} events loaded. The calls are compared once all are here.
      {full.length > 0 && (
        <button type="button" className="button" onClick={() => full.map((outline) => outline.raiseLimit())}>
          Load more
        </button>
      )}
    </div>
  );
}

function Comparison({ a, b }: { a: Session; b: Session }) {
  const now = useNow();
  const outlines = [useOutline(a.session_id, { digest: true }), useOutline(b.session_id, { digest: true })];
  const [eventsA, eventsB] = outlines.map(({ query: { data, error } }) =>
    data?.more === false && !error ? data.items : undefined,
  );
  return (
    <>
      <div className="pair">
        <Totals a={a} b={b} />
        {eventsA && eventsB && <TokenRace a={eventsA} b={eventsB} />}
      </div>
      {eventsA && eventsB ? (
        <Calls a={eventsA} b={eventsB} isUnderWay={isActive(a, now) || isActive(b, now)} />
      ) : (
        <Panel title={CALLS_TITLE}>
          <Incomplete outlines={outlines} total={a.event_count + b.event_count} />
        </Panel>
      )}
    </>
  );
}

function Chosen({ a, b }: { a: string; b: string }) {
  const [first, second] = [useSession(a).data, useSession(b).data];
  return first && second && <Comparison a={first} b={second} />;
}

export function CompareView() {
  const { setting, change } = useSettings();
  const [a, b] = [setting('a'), setting('b')];
  const swap = (
    <Link className="button" to={compareUrl(b, a)}>
      <ArrowLeftRight /> Swap
    </Link>
  );
  return (
    <Page
      title="Compare"
      lead={
        a && b ? 'Two runs side by side, and where they part.' : 'Choose two runs, to see where they part.'
      }
      actions={a && b && swap}
    >
      <div className="pair" data-choosing={!(a && b) || undefined}>
        <Side run={RUN_A} id={a} other={b} onPick={(id) => change({ a: id })} />
        <Side run={RUN_B} id={b} other={a} onPick={(id) => change({ b: id })} />
      </div>
      {a && b && <Chosen key={compareUrl(a, b)} a={a} b={b} />}
    </Page>
  );
}
