import { useMemo, useState } from 'react';
import type { StoredEvent } from '../api/history.ts';
import { describe } from '../session/describe.ts';
import { buildRows, type EventRow } from '../session/rows.ts';
import { count, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { sessionUrl } from '../ui/url.ts';
import { align, type Step } from './align.ts';

/** Lining up takes time by the square of this. */
const MAX_CALLS = 1000;
const STEPS_AT_ONCE = 200;

const callsOf = (events: readonly StoredEvent[]) =>
  buildRows(events, []).filter((row): row is EventRow => row.event?.type === 'tool_invoked');

function Call({ row }: { row?: EventRow }) {
  if (!row) return null;
  const { label, text, result, failed } = describe(row);
  const { session_id, call_index } = row.event;
  return (
    <Link className="compared-call" data-failed={failed || undefined} to={sessionUrl(session_id, call_index)}>
      <span className="call-number">{call_index}</span>
      <span className="one-line">
        <strong>{label}</strong> <code>{text}</code>
      </span>
      <code className="one-line faint">
        {failed && <span className="event-failed">failed </span>}
        {result}
      </code>
    </Link>
  );
}

const COLUMNS: readonly Column<Step>[] = [
  { title: 'Run A', className: 'half', cell: ({ a }) => <Call row={a} /> },
  {
    title: 'Call',
    className: 'likeness wide-only',
    cell: ({ same }) => <span data-same={same}>{same ? 'same' : 'differs'}</span>,
  },
  { title: 'Run B', className: 'half', cell: ({ b }) => <Call row={b} /> },
];

function verdict(steps: readonly Step[]): string {
  const parting = steps.findIndex(({ same }) => !same);
  if (parting < 0) return 'Both made the same calls';
  const shared = `${plural(steps.filter(({ same }) => same).length, 'call')} in common`;
  return parting === 0
    ? `They differ from the start; ${shared}`
    : `They part after call ${count(parting)}; ${shared}`;
}

export function Calls({ a, b }: { a: readonly StoredEvent[]; b: readonly StoredEvent[] }) {
  const [shown, setShown] = useState(STEPS_AT_ONCE);
  const { steps, cut } = useMemo(() => {
    const [callsA, callsB] = [callsOf(a), callsOf(b)];
    const cut = Math.max(callsA.length, callsB.length) > MAX_CALLS;
    return { steps: align(callsA.slice(0, MAX_CALLS), callsB.slice(0, MAX_CALLS)), cut };
  }, [a, b]);
  return (
    <Panel title="Tool calls, side by side" aside={steps.length > 0 && verdict(steps)}>
      {steps.length === 0 ? (
        <Empty title="Neither run called a tool" />
      ) : (
        <Table
          label="Tool calls"
          columns={COLUMNS}
          rows={steps.slice(0, shown)}
          rowKey={(step) => `${step.a?.key} ${step.b?.key}`}
        />
      )}
      {(cut || shown < steps.length) && (
        <div className="panel-foot cluster">
          {shown < steps.length && (
            <button type="button" className="button" onClick={() => setShown(shown + STEPS_AT_ONCE)}>
              Show more
            </button>
          )}
          {cut && `Only the first ${count(MAX_CALLS)} calls of each run are lined up.`}
        </div>
      )}
    </Panel>
  );
}
