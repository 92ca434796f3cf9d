import { useMemo } from 'react';
import type { StoredEvent } from '../api/history.ts';
import { compact } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { type Line, Plot } from '../ui/plot.tsx';

type ModelCall = StoredEvent<'llm_called'>;

export const modelCallsOf = (events: readonly StoredEvent[]) =>
  events.filter((event) => event.type === 'llm_called');

/** Tokens used so far, after each call. */
export function runningTotal(calls: readonly ModelCall[]): number[] {
  let total = 0;
  return calls.map(({ prompt_tokens = 0, completion_tokens = 0 }) => {
    total += prompt_tokens + completion_tokens;
    return total;
  });
}

function plotsOf(events: readonly StoredEvent[], maxTokens: number | undefined) {
  const calls = modelCallsOf(events);
  const totals = runningTotal(calls);
  const prompts = calls.map((call) => call.prompt_tokens || null);
  const tokens: Line[] = [
    { label: 'Used', color: '--series-1', look: 'area', values: totals },
    { label: 'Budget', color: '--ink-faint', look: 'limit', values: calls.map(() => maxTokens ?? null) },
  ];
  const context: Line[] = [
    { label: 'Prompt', color: '--series-2', look: 'area', values: prompts },
    {
      label: 'Window',
      color: '--ink-faint',
      look: 'limit',
      values: calls.map((c) => c.context_budget || null),
    },
    {
      label: 'Truncated',
      color: '--warning-mark',
      look: 'marks',
      values: calls.map((call) => (call.context_truncated ? (call.prompt_tokens ?? 0) : null)),
    },
  ];
  const drawn = ({ values }: Line) => values.some((value) => value !== null);
  return {
    x: calls.map((_, index) => index + 1),
    tokens: tokens.filter(drawn),
    context: context.filter(drawn),
    total: totals.at(-1) ?? 0,
    peak: prompts.reduce<number>((most, value) => Math.max(most, value ?? 0), 0),
  };
}

export function Plots({ events, maxTokens }: { events: readonly StoredEvent[]; maxTokens?: number }) {
  const { x, tokens, context, total, peak } = useMemo(() => plotsOf(events, maxTokens), [events, maxTokens]);
  if (total === 0) {
    return (
      <Panel title="Tokens">
        <p className="panel-body faint">No model call of this run has reported its tokens.</p>
      </Panel>
    );
  }
  return (
    <>
      <Panel title="Tokens" aside="running total, by model call">
        <div className="plot-body">
          <Plot
            label={`Tokens rise to ${compact(total)}`}
            xLabel="Model call"
            x={x}
            lines={tokens}
            height={116}
          />
        </div>
      </Panel>
      <Panel title="Context use" aside={`largest prompt ${compact(peak)}`}>
        <div className="plot-body">
          <Plot
            label={`Prompts reach ${compact(peak)} tokens`}
            xLabel="Model call"
            x={x}
            lines={context}
            height={116}
          />
        </div>
      </Panel>
    </>
  );
}
