import { useMemo, useState } from 'react';
import type { StoredEvent } from '../api/history.ts';
import { describe } from '../session/describe.ts';
import { Choice } from '../ui/choice.tsx';
import { plural } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { useSettings } from '../ui/url.ts';
import { align, type Call, callsOf, type Likeness, type Step } from './align.ts';
import { findingOf, firstDifference, isDifference } from './finding.ts';
import { StepDetail } from './step-detail.tsx';

export const CALLS_TITLE = 'Tool calls, side by side';
const STEPS_AT_ONCE = 200;
/** How many steps before the first difference the list begins. */
const LEAD_IN = 5;

const SHOWS = [
  ['', 'All'],
  ['differences', 'Differences'],
] as const;

const WORDS: Readonly<Record<Likeness, string>> = {
  same: 'same',
  result: 'other result',
  outcome: 'one failed',
  hidden: 'hidden',
  differs: 'differs',
};

function CallLine({ run, call }: { run: string; call?: Call }) {
  if (!call) return <span />;
  const { label, text, result, failed } = describe(call);
  return (
    <span className="compared-call" data-failed={failed || undefined}>
      <span className="call-number">
        <span className="run-name">{run} </span>
        {call.event.call_index}
      </span>
      <span className="one-line">
        <strong>{label}</strong> <code>{text}</code>
      </span>
      <code className="one-line faint">
        {failed && <span className="event-failed">failed </span>}
        {result}
      </code>
    </span>
  );
}

function StepRow({ step: { a, b, likeness }, startsOpen }: { step: Step; startsOpen: boolean }) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <li className="step" data-likeness={likeness}>
      <button type="button" className="step-line" aria-expanded={open} onClick={() => setOpen(!open)}>
        <CallLine run="A" call={a} />
        <span className="likeness">{a && b ? WORDS[likeness] : `only in ${a ? 'A' : 'B'}`}</span>
        <CallLine run="B" call={b} />
      </button>
      {open && <StepDetail a={a} b={b} />}
    </li>
  );
}

/** It begins just before the first difference, however far into the runs that is. */
function Steps({ steps }: { steps: readonly Step[] }) {
  const first = firstDifference(steps);
  const [from, setFrom] = useState(first > 2 * LEAD_IN ? first - LEAD_IN : 0);
  const [to, setTo] = useState(from + STEPS_AT_ONCE);
  return (
    <>
      {from > 0 && (
        <div className="panel-foot cluster">
          <button type="button" className="button" onClick={() => setFrom(Math.max(0, from - STEPS_AT_ONCE))}>
            Show earlier
          </button>
          {plural(from, 'row')} above.
        </div>
      )}
      <ol className="compared-steps" aria-label="Tool calls">
        {steps.slice(from, to).map((step) => (
          <StepRow
            key={`${step.a?.event.event_index} ${step.b?.event.event_index}`}
            step={step}
            startsOpen={step === steps[first]}
          />
        ))}
      </ol>
      {to < steps.length && (
        <div className="panel-foot cluster">
          <button type="button" className="button" onClick={() => setTo(to + STEPS_AT_ONCE)}>
            Show more
          </button>
          {plural(steps.length - to, 'row')} below.
        </div>
      )}
    </>
  );
}

interface CallsProps {
  readonly a: readonly StoredEvent[];
  readonly b: readonly StoredEvent[];
  /** Whether either run may yet make more calls. */
  readonly isUnderWay: boolean;
}

export function Calls({ a, b, isUnderWay }: CallsProps) {
  const { setting, change } = useSettings();
  const show = setting('show') === 'differences' ? 'differences' : '';
  const steps = useMemo(() => align(callsOf(a), callsOf(b)), [a, b]);
  if (steps.length === 0)
    return (
      <Panel title={CALLS_TITLE}>
        <Empty title="Neither run called a tool" />
      </Panel>
    );
  const choice = (
    <Choice
      label="Show"
      value={show}
      options={SHOWS}
      onChange={(value) => change({ show: value }, { replace: true })}
    />
  );
  return (
    <Panel title={CALLS_TITLE} aside={choice}>
      <p className="finding" role="status">
        {findingOf(steps)}{' '}
        {isUnderWay && <span className="faint">That is so far: a run is still under way.</span>}
      </p>
      <Steps key={show} steps={show ? steps.filter(isDifference) : steps} />
    </Panel>
  );
}
