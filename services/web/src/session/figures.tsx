import type { Session } from '../api/types.generated.ts';
import { Meter } from '../ui/bars.tsx';
import { compact, count, duration, percent, plural } from '../ui/format.ts';
import { Figure, Figures } from '../ui/page.tsx';
import { type Allowance, allowances } from './budget.ts';
import { costOf, tokensOf } from './summary.tsx';

export function SessionFigures({ session }: { session: Session }) {
  const { tool_call_count, tool_error_count, prompt_tokens, cached_tokens, unpriced_calls } = session;
  const limits = allowances(session);

  function left(kind: Allowance['kind']) {
    const limit = limits.find((other) => other.kind === kind);
    return (
      limit && (
        <span className="budget-left">
          <Meter share={limit.shareLeft} tone={limit.tone} />
          {limit.text}
        </span>
      )
    );
  }

  const split = `${compact(prompt_tokens)} in, ${compact(session.completion_tokens)} out`;
  return (
    <Figures>
      <Figure label="Tool calls" value={count(tool_call_count)} note={left('tool calls')} />
      <Figure
        label="Failed calls"
        value={count(tool_error_count)}
        note={tool_error_count > 0 && `${percent((100 * tool_error_count) / tool_call_count, 0)} of calls`}
      />
      <Figure
        label="Model calls"
        value={count(session.llm_call_count)}
        note={cached_tokens > 0 && `${percent((100 * cached_tokens) / prompt_tokens, 0)} of input cached`}
      />
      <Figure
        label="Tokens"
        value={tokensOf(session)}
        note={left('tokens') ?? (session.total_tokens ? split : 'not recorded')}
      />
      <Figure
        label="Cost"
        value={costOf(session)}
        note={unpriced_calls > 0 ? `${plural(unpriced_calls, 'call')} without a price` : left('cost')}
      />
      <Figure
        label="Duration"
        value={duration(session.duration_ms || null)}
        note={left('time') ?? (session.untimed && 'not recorded')}
      />
    </Figures>
  );
}
