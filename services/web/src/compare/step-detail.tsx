import { useMemo } from 'react';
import { type StoredEvent, useWholeEvent } from '../api/history.ts';
import { withoutColors } from '../session/describe.ts';
import { count } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Loaded } from '../ui/states.tsx';
import { TextBlock } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';
import type { Call } from './align.ts';
import { type Piece, paramsText, piecesOf } from './changes.ts';

interface Texts {
  readonly call: string;
  readonly result: string;
}

function textsOf(issued: StoredEvent, result: StoredEvent): Texts | undefined {
  if (result.type !== 'tool_invoked') return undefined;
  const params = paramsText('params' in issued ? issued.params : undefined);
  return { call: `${result.name}\n${params}`.trimEnd(), result: result.output ?? '' };
}

/** A call's whole text, as a query. */
function useTexts({ event, request }: Call) {
  const [issued, result] = [useWholeEvent(request ?? event), useWholeEvent(event)];
  return {
    data: issued.data && result.data && textsOf(issued.data, result.data),
    error: issued.error ?? result.error,
    refetch: () => Promise.all([issued.refetch(), result.refetch()]),
  };
}

function Side({ run, pieces }: { run: 'A' | 'B'; pieces: readonly Piece[] }) {
  const Changed = run === 'A' ? 'del' : 'ins';
  const marked = pieces.map(({ text, kind }, index) => {
    const Tag = kind === 'changed' ? Changed : 'span';
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: pieces have no identity but their place
      <Tag key={index} className={kind}>
        {text}
      </Tag>
    );
  });
  return (
    <div data-run={run}>
      <span className="run-name">Run {run}</span>
      {pieces.length > 0 ? <TextBlock text={marked} /> : <p className="faint">Empty</p>}
    </div>
  );
}

function Difference({ title, a, b }: { title: string; a: string; b: string }) {
  const [plainA, plainB] = [withoutColors(a), withoutColors(b)];
  const [piecesA, piecesB] = useMemo(() => piecesOf(plainA, plainB), [plainA, plainB]);
  const note = a === b ? 'the same' : plainA === plainB && 'the same but for colours';
  return (
    <div>
      <h3>
        {title} {note && <span className="faint">{note}</span>}
      </h3>
      {note ? (
        <TextBlock text={plainA || 'Empty'} />
      ) : (
        <div className="step-sides">
          <Side run="A" pieces={piecesA} />
          <Side run="B" pieces={piecesB} />
        </div>
      )}
    </div>
  );
}

function Both({ a, b }: { a: Call; b: Call }) {
  const [first, second] = [useTexts(a), useTexts(b)];
  return (
    <Loaded query={first}>
      {(textsA) => (
        <Loaded query={second}>
          {(textsB) =>
            a.event.content_hidden || b.event.content_hidden ? (
              <p className="faint">The sender hid this call's content, so there is nothing to compare.</p>
            ) : (
              <>
                <Difference title="Call" a={textsA.call} b={textsB.call} />
                <Difference title="Result" a={textsA.result} b={textsB.result} />
              </>
            )
          }
        </Loaded>
      )}
    </Loaded>
  );
}

function Lone({ call }: { call: Call }) {
  return (
    <Loaded query={useTexts(call)}>
      {(texts) =>
        [
          ['Call', texts.call],
          ['Result', withoutColors(texts.result)],
        ].map(([title, text]) => (
          <div key={title}>
            <h3>{title}</h3>
            <TextBlock text={text || 'Empty'} />
          </div>
        ))
      }
    </Loaded>
  );
}

function TimelineLink({ run, call }: { run: string; call?: Call }) {
  if (!call) return <span />;
  const { session_id, call_index } = call.event;
  return (
    <Link to={sessionUrl(session_id, call_index)}>
      Call {count(call_index)} in the timeline of {run}
    </Link>
  );
}

export function StepDetail({ a, b }: { a?: Call; b?: Call }) {
  const either = a ?? b;
  return (
    <div className="step-detail">
      {a && b ? <Both a={a} b={b} /> : either && <Lone call={either} />}
      <div className="step-sides">
        <TimelineLink run="A" call={a} />
        <TimelineLink run="B" call={b} />
      </div>
    </div>
  );
}
