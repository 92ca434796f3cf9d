import type { WorkflowTrajectory } from '../api/types.generated.ts';
import { PHASES, type Usage } from '../api/workflows.ts';
import { COMPLETION, Legend, PROMPT } from '../ui/bars.tsx';
import { count, UNKNOWN, words } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { usageColumns } from './usage.tsx';

interface Part {
  readonly phase: string;
  /** Left out for the whole phase, and empty for the calls that name none. */
  readonly capability?: string;
  readonly usage: Usage;
  /** Known only for calls that name a capability. */
  readonly truncated?: number;
}

const NO_CAPABILITY = 'no capability';

/** What the calls that name no capability used, which the api gives only within the phase's total. */
function restOf(phase: Usage, named: readonly Usage[]): Usage {
  const less = (name: keyof Usage) =>
    named.reduce((rest, part) => rest - (part[name] ?? 0), phase[name] ?? 0);
  const [call_count, unpriced_calls] = [less('call_count'), less('unpriced_calls')];
  const cost_usd =
    unpriced_calls === call_count ? null : Math.max(0, Math.round(less('cost_usd') * 1e9) / 1e9);
  return {
    tokens_in: less('tokens_in'),
    tokens_out: less('tokens_out'),
    call_count,
    unpriced_calls,
    cost_usd,
  };
}

function partsOf({ phases }: WorkflowTrajectory): Part[] {
  return PHASES.flatMap((phase): Part[] => {
    const usage = phases[phase];
    if (!usage) return [];
    const parts = Object.entries(usage.capabilities ?? {})
      .map(([capability, own]) => ({ phase, capability, usage: own, truncated: own.truncated_count ?? 0 }))
      .sort((a, b) => b.usage.tokens_in - a.usage.tokens_in);
    const rest = restOf(
      usage,
      parts.map((part) => part.usage),
    );
    if (rest.call_count > 0) return [{ phase, usage }, ...parts, { phase, capability: '', usage: rest }];
    return [{ phase, usage, truncated: parts.reduce((sum, part) => sum + part.truncated, 0) }, ...parts];
  });
}

const columnsFor = (parts: readonly Part[]): Column<Part>[] => [
  {
    title: 'Phase',
    className: 'name',
    cell: ({ phase, capability }) =>
      capability === undefined ? (
        <strong>{words(phase)}</strong>
      ) : (
        <div className="capability one-line">{capability || <i>{NO_CAPABILITY}</i>}</div>
      ),
  },
  ...usageColumns(parts, ({ usage }) => usage),
  {
    title: 'Truncated',
    className: 'number wide-only',
    cell: ({ truncated }) => (
      <span className={truncated ? 'toned' : 'faint'} data-tone="warning">
        {truncated === undefined ? UNKNOWN : count(truncated)}
      </span>
    ),
  },
];

export function Phases({ workflow }: { workflow: WorkflowTrajectory }) {
  const parts = partsOf(workflow);
  return (
    <Panel title="By phase and capability" aside={<Legend series={[PROMPT, COMPLETION]} />}>
      {parts.length === 0 ? (
        <Empty title="No model calls yet">
          They count here once they carry one of this workflow's trace ids.
        </Empty>
      ) : (
        <Table
          label="Phases"
          columns={columnsFor(parts)}
          rows={parts}
          rowKey={({ phase, capability }) => JSON.stringify([phase, capability])}
        />
      )}
    </Panel>
  );
}
