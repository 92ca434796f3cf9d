import { X } from 'lucide-react';
import { useFacets } from '../api/session-list.ts';
import { useAgents } from '../api/sessions.ts';
import { Select } from '../ui/choice.tsx';
import { useSettings } from '../ui/url.ts';

// The filters that choose a group of runs, which the overview, the list and the errors page share.

export interface GroupFilters {
  readonly agent: string;
  readonly model: string;
  readonly label: readonly string[];
  readonly without: string;
}

export function useGroupFilters(): GroupFilters {
  const { setting, repeated } = useSettings();
  return {
    agent: setting('agent'),
    model: setting('model'),
    label: repeated('label'),
    without: setting('without'),
  };
}

/** `label:version` as "version". */
export const keyWord = (key: string) => key.replace(/^label:/, '');

/** The filters, narrowed to one agent, model or label. A null name stands for the runs that have none. */
export function narrowed(filters: GroupFilters, key: string | null, name: string | null): GroupFilters {
  if (key === null) return filters;
  if (name === null) return { ...filters, without: key };
  if (key === 'agent' || key === 'model') return { ...filters, [key]: name };
  return { ...filters, label: [...new Set([...filters.label, `${keyWord(key)}=${name}`])] };
}

export function AgentSelect({ seen = [] }: { seen?: readonly string[] }) {
  const { setting, change } = useSettings();
  const agents = [...new Set([...(useAgents().data ?? []), ...seen])].sort();
  return (
    <Select
      label="Agent"
      value={setting('agent')}
      options={[['', 'Any agent'], ...agents.map((agent) => [agent, agent] as const)]}
      onChange={(agent) => change({ agent })}
    />
  );
}

/** Holds the last of the labels. Those before it are chips. */
export function LabelSelect() {
  const { repeated, change } = useSettings();
  const labels = repeated('label');
  const pairs = useFacets().data?.labels.flatMap(({ name, values }) =>
    values.map((value) => `${name}=${value}`),
  );
  if (!pairs?.length && labels.length === 0) return null;
  return (
    <Select
      label="Label"
      value={labels.at(-1) ?? ''}
      options={[['', 'Any label'], ...(pairs ?? []).map((pair) => [pair, pair] as const)]}
      onChange={(label) => change({ label: [...labels.slice(0, -1), label] })}
    />
  );
}

/** A filter that has no control of its own. */
export function Chip({ text, onRemove }: { text: string; onRemove(): void }) {
  return (
    <button type="button" className="button chip" aria-label={`Remove the filter ${text}`} onClick={onRemove}>
      <span className="one-line">{text}</span>
      <X />
    </button>
  );
}

export function GroupChips() {
  const { change } = useSettings();
  const { model, label, without } = useGroupFilters();
  return (
    <>
      {[...new Set(label.slice(0, -1))].map((pair) => (
        <Chip
          key={pair}
          text={pair}
          onRemove={() => change({ label: label.filter((other) => other !== pair) })}
        />
      ))}
      {model && <Chip text={`Model ${model}`} onRemove={() => change({ model: '' })} />}
      {without && <Chip text={`No ${keyWord(without)}`} onRemove={() => change({ without: '' })} />}
    </>
  );
}
