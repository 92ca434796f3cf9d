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
  readonly capability?: string;
  readonly usage: Usage;
  /** Known only for calls that name a capability. */
  readonly truncated?: number;
}

function partsOf({ phases }: WorkflowTrajectory): Part[] {
  return PHASES.flatMap((phase) => {
    const usage = phases[phase];
    if (!usage) return [];
    const parts = Object.entries(usage.capabilities ?? {})
      .map(([capability, own]) => ({ phase, capability, usage: own, truncated: own.truncated_count ?? 0 }))
      .sort((a, b) => b.usage.tokens_in - a.usage.tokens_in);
    const named = parts.reduce((sum, part) => sum + part.usage.call_count, 0);
    const truncated =
      named === usage.call_count ? parts.reduce((sum, part) => sum + part.truncated, 0) : undefined;
    return [{ phase, usage, truncated }, ...parts];
  });
}

const columnsFor = (parts: readonly Part[]): Column<Part>[] => [
  {
    title: 'Phase',
    className: 'name',
    cell: ({ phase, capability }) =>
      capability ? <div className="capability one-line">{capability}</div> : <strong>{words(phase)}</strong>,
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
          rowKey={({ phase, capability }) => `${phase} ${capability ?? ''}`}
        />
      )}
    </Panel>
  );
}
