import { useState } from 'react';
import { MAX_AT_CALL, type Moment, useCurrentBlock, useEarlierBlock } from '../api/context.ts';
import type { Assessment } from '../api/types.generated.ts';
import { Choice } from '../ui/choice.tsx';
import { count } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { Loaded } from '../ui/states.tsx';
import { CopyButton, TextBlock, useNow } from '../ui/text.tsx';
import { useSettings } from '../ui/url.ts';
import { useRun } from './run-context.ts';
import { isActive } from './summary.tsx';

const HELD_OUT = 'Nothing. This session is in the holdout, so it is given no feedback.';

/** The same characters, with each observer's heading in its severity's colour. */
function withHeadings(context: string) {
  return context.split(/^(#{2,3} .*)$/m).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      // biome-ignore lint/suspicious/noArrayIndexKey: parts have no identity but their place
      <span key={index} className="context-heading" data-tone={/\[(\w+)\]$/.exec(part)?.[1]}>
        {part}
      </span>
    ),
  );
}

function Block({ text, note }: { text: string; note: string }) {
  return (
    <>
      <TextBlock text={withHeadings(text)} />
      <div className="block-foot">
        <span>{note}</span>
        <CopyButton text={text} what="the block" />
      </div>
    </>
  );
}

const Nothing = ({ why }: { why: string }) => <p className="no-block">{why}</p>;

function CurrentBlock() {
  const { session } = useRun();
  const standing = session.live?.assessments.length ?? 0;
  return (
    <Loaded query={useCurrentBlock(session.session_id)}>
      {({ context }) =>
        context ? (
          <Block text={context} note="What it would be told if it asked now." />
        ) : (
          <Nothing
            why={
              session.feedback_withheld
                ? HELD_OUT
                : standing > 0
                  ? 'Nothing would be given to it now.'
                  : 'Nothing. No observer has anything to add to its next prompt.'
            }
          />
        )
      }
    </Loaded>
  );
}

function RebuiltBlock({ moment }: { moment: Moment }) {
  const query = useEarlierBlock(useRun().session.session_id, moment);
  return (
    <Loaded query={query}>
      {({ context, caught_up }) => {
        const note = caught_up
          ? "Rebuilt from the run's events, with today's settings."
          : "Some of the run's events are not stored, so this may not be whole.";
        if (context) return <Block text={context} note={note} />;
        return <Nothing why={`Nothing. No observer had anything to say then. ${note}`} />;
      }}
    </Loaded>
  );
}

interface EarlierProps {
  readonly moment: Moment;
  readonly callIndex: number;
}

function EarlierBlock({ moment, callIndex }: EarlierProps) {
  if (useRun().session.feedback_withheld) return <Nothing why={HELD_OUT} />;
  if (callIndex > MAX_AT_CALL)
    return (
      <Nothing why={`A block can be rebuilt only within the first ${count(MAX_AT_CALL)} calls of a run.`} />
    );
  return <RebuiltBlock moment={moment} />;
}

/** In a row of the timeline. It is read only when it is opened, since that folds the run again. */
export function BlockThen({
  title,
  startsOpen = false,
  ...earlier
}: EarlierProps & { title: string; startsOpen?: boolean }) {
  const [toggled, setToggled] = useState<boolean>();
  const open = toggled ?? startsOpen;
  return (
    <details
      className="context-block block-then"
      open={open}
      onToggle={({ currentTarget }) => currentTarget.open !== open && setToggled(currentTarget.open)}
    >
      <summary>{title}</summary>
      {open && <EarlierBlock {...earlier} />}
    </details>
  );
}

const MOMENTS = [
  ['first', 'First alarm'],
  ['now', 'Now'],
] as const;

/** By the end of a run its first alarm has mostly left the block, so a run that is over opens at that alarm. */
export function BlockPanel({ firstAlarm }: { firstAlarm: Assessment | undefined }) {
  const { session } = useRun();
  const { setting, change } = useSettings();
  const usual = isActive(session, useNow()) ? 'now' : 'first';
  const chosen = MOMENTS.find(([value]) => value === setting('block'))?.[0] ?? usual;
  const onChange = (block: string) =>
    change({ block, call: '', assessment: '', event: '' }, { replace: true });
  return (
    <Panel
      title="Feedback for the agent"
      aside={
        firstAlarm ? <Choice label="When" value={chosen} options={MOMENTS} onChange={onChange} /> : 'now'
      }
    >
      <div className="context-block">
        {firstAlarm && chosen === 'first' ? (
          <EarlierBlock
            moment={{ at_assessment: firstAlarm.assessment_id }}
            callIndex={firstAlarm.call_index}
          />
        ) : (
          <CurrentBlock />
        )}
      </div>
    </Panel>
  );
}
