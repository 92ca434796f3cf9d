import type { Usage } from '../api/workflows.ts';
import { Bar, COMPLETION, PROMPT } from '../ui/bars.tsx';
import { compact, cost, count } from '../ui/format.ts';
import type { Column } from '../ui/table.tsx';

const tokensOf = ({ tokens_in, tokens_out }: Usage) => tokens_in + tokens_out;
export const costOf = ({ cost_usd, unpriced_calls }: Usage) => cost(cost_usd, unpriced_calls);

const COST = { label: 'Cost', color: '--series-quiet' } as const;

/** Columns that chart tokens and cost, each on a scale that all the rows share. */
export function usageColumns<Row>(rows: readonly Row[], usageOf: (row: Row) => Usage): Column<Row>[] {
  const maxTokens = Math.max(...rows.map((row) => tokensOf(usageOf(row))));
  const maxCost = Math.max(...rows.map((row) => usageOf(row).cost_usd ?? 0));
  function tokens(usage: Usage) {
    const parts = [
      [PROMPT, usage.tokens_in],
      [COMPLETION, usage.tokens_out],
    ] as const;
    return (
      <span className="value-bar" title={`${count(usage.tokens_in)} in, ${count(usage.tokens_out)} out`}>
        <span>{compact(tokensOf(usage))}</span>
        <Bar parts={parts} max={maxTokens} />
      </span>
    );
  }
  function spent(usage: Usage) {
    return (
      <span className="value-bar">
        <span>{costOf(usage)}</span>
        <Bar parts={[[COST, usage.cost_usd ?? 0]]} max={maxCost} />
      </span>
    );
  }
  return [
    { title: 'Tokens', className: 'charted major', cell: (row) => tokens(usageOf(row)) },
    { title: 'Cost', className: 'charted', cell: (row) => spent(usageOf(row)) },
    { title: 'Model calls', className: 'number wide-only', cell: (row) => count(usageOf(row).call_count) },
  ];
}
