import { type ReactNode, useMemo } from 'react';
import type { Outline } from '../api/history.ts';
import type { Session } from '../api/types.generated.ts';
import { Meter } from '../ui/bars.tsx';
import { compact, count, duration, percent, plural } from '../ui/format.ts';
import { Figure, Figures } from '../ui/page.tsx';
import { useNow } from '../ui/text.tsx';
import { type Allowance, allowances } from './budget.ts';
import { costOf, tokensOf } from './summary.tsx';

/** The sum of what its model and tool calls say that they took, once all of them are loaded. */
function useTimeInCalls({ query: { data } }: Outline): number {
  return useMemo(() => {
    const calls = data?.more === false ? data.items : [];
    return calls.reduce(
      (sum, event) =>
        sum + (event.type === 'llm_called' || event.type === 'tool_invoked' ? (event.duration_ms ?? 0) : 0),
      0,
    );
  }, [data]);
}

export function SessionFigures({ session, outline }: { session: Session; outline: Outline }) {
  const { tool_call_count, tool_error_count, prompt_tokens, cached_tokens, unpriced_calls } = session;
  const limits = allowances(session, useNow());
  const inCalls = useTimeInCalls(outline);

  function left(kind: Allowance['kind']) {
    const limit = limits.find((other) => other.kind === kind);
    return (
      limit && (
        <span className="budget-left" data-tone={limit.tone} data-spent={limit.shareLeft === 0 || undefined}>
          <Meter share={limit.shareLeft} tone={limit.tone} />
          {limit.text}
          {kind !== 'time' && session.live?.budget.include_children && ', children included'}
        </span>
      )
    );
  }

  /** A figure is the session's own, and its note gives the whole tree's. */
  function summed(
    label: string,
    read: (totals: Session | Session['with_children']) => string,
    note: ReactNode,
  ) {
    const all = session.with_children;
    if (all.session_count === 1) return <Figure label={label} value={read(session)} note={note} />;
    const notes = (
      <>
        <div>{note}</div>
        <div className="with-children">{`${all.cut ? 'at least ' : ''}${read(all)} with children`}</div>
      </>
    );
    return <Figure label={`Own ${label.toLowerCase()}`} value={read(session)} note={notes} />;
  }

  const split = `${compact(prompt_tokens)} in, ${compact(session.completion_tokens)} out`;
  const timeNote =
    inCalls > 0 ? `${duration(inCalls)} in its calls` : session.duration_ms === null && 'not recorded';
  return (
    <Figures>
      {summed('Tool calls', (totals) => count(totals.tool_call_count), left('tool calls'))}
      {summed(
        'Failed calls',
        (totals) => count(totals.tool_error_count),
        tool_error_count > 0 && `${percent((100 * tool_error_count) / tool_call_count, 0)} of calls`,
      )}
      {summed(
        'Model calls',
        (totals) => count(totals.llm_call_count),
        cached_tokens > 0 && `${percent((100 * cached_tokens) / prompt_tokens, 0)} of input cached`,
      )}
      {summed('Tokens', tokensOf, left('tokens') ?? (session.total_tokens ? split : 'not recorded'))}
      {summed(
        'Cost',
        costOf,
        unpriced_calls > 0 ? `${plural(unpriced_calls, 'call')} without a price` : left('cost'),
      )}
      <Figure
        label="Duration"
        value={duration(session.duration_ms || null)}
        note={left('time') ?? timeNote}
      />
    </Figures>
  );
}
