import { useMemo } from 'react';
import type { StoredEvent } from '../api/history.ts';
import { compact } from '../ui/format.ts';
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

interface PlotsProps {
  readonly events: readonly StoredEvent[];
  readonly maxTokens?: number;
  /** To match the figures beside them, which have a line more when there are children. */
  readonly tall: boolean;
}

export function Plots({ events, maxTokens, tall }: PlotsProps) {
  const { x, tokens, context, total, peak } = useMemo(() => plotsOf(events, maxTokens), [events, maxTokens]);
  const plots = [
    { title: 'Tokens used, by model call', label: `Tokens rise to ${compact(total)}`, lines: tokens },
    { title: 'Context use, by model call', label: `Prompts reach ${compact(peak)} tokens`, lines: context },
  ];
  return plots.map(({ title, label, lines }) => (
    <section key={title} className="panel plot-body run-plot" aria-label={title}>
      <h2>{title}</h2>
      {lines.length > 0 && <Plot label={label} xLabel="Call" x={x} lines={lines} height={tall ? 140 : 104} />}
    </section>
  ));
}
