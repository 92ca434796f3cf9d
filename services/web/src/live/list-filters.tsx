import { SlidersHorizontal } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { useFacets } from '../api/session-list.ts';
import { AgentSelect, Chip, GroupChips, LabelSelect, useGroupFilters } from '../filters/groups.tsx';
import { TimeRange, usePeriod } from '../filters/time-range.tsx';
import { Select } from '../ui/choice.tsx';
import { useSettings } from '../ui/url.ts';

const TYPING_MS = 300;
const MAX_TEXT_LENGTH = 200;
const OWN_FILTERS = ['q', 'status', 'verdict', 'severity', 'observer', 'outcome', 'active'];

const STATUSES = [
  ['', 'Any status'],
  ['running', 'Running or idle'],
  ['completed', 'Completed'],
  ['failed', 'Failed'],
  ['cancelled', 'Cancelled'],
] as const;

const VERDICTS = [
  ['', 'Any verdict'],
  ['success', 'Graded success'],
  ['partial_success', 'Graded partial'],
  ['failure', 'Graded failure'],
  ['none', 'Not graded'],
] as const;

const SEVERITIES = [
  ['', 'Any severity'],
  ['caution,warning', 'Caution or warning'],
  ['warning', 'Warning'],
  ['caution', 'Caution'],
  ['info', 'Info'],
] as const;

const SORTS = [
  ['', 'Newest first'],
  ['started asc', 'Oldest first'],
  ['cost', 'Highest cost'],
  ['cost asc', 'Lowest cost'],
  ['calls', 'Most calls'],
  ['calls asc', 'Fewest calls'],
  ['duration', 'Longest'],
  ['duration asc', 'Shortest'],
  ['last_alarm', 'Latest alarm'],
] as const;

const OUTCOME_WORDS = new Map([
  ['success', 'Succeeded'],
  ['failure,partial_success', 'Did not succeed'],
]);

/** Every filter of the list, as its URL has them. */
export function useListFilters() {
  const { setting } = useSettings();
  const { period, isBad } = usePeriod('all');
  const own = Object.fromEntries(OWN_FILTERS.map((name) => [name, setting(name)]));
  const filters = { ...own, ...useGroupFilters(), ...period };
  const inUse = Object.values(filters)
    .flat()
    .filter((value) => value && value !== 'all').length;
  return { filters, inUse, isRangeBad: isBad };
}

function TextFilter() {
  const { setting, change } = useSettings();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  const input = useRef<HTMLInputElement>(null);
  const text = setting('q');
  const sent = useRef('');
  useEffect(() => {
    // Only a change from elsewhere, such as the back button, may overwrite what is being typed.
    if (input.current && text !== sent.current) input.current.value = text;
    sent.current = text;
  }, [text]);
  function send(q: string) {
    sent.current = q;
    change({ q }, { replace: true });
  }
  return (
    <input
      ref={input}
      className="field text-filter"
      type="search"
      aria-label="Words in the task, id, agent, model or labels"
      placeholder="Task, id, agent, model or label"
      maxLength={MAX_TEXT_LENGTH}
      onChange={({ target: { value } }) => {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => send(value), TYPING_MS);
      }}
    />
  );
}

export function SortSelect() {
  const { setting, change } = useSettings();
  const value = setting('order') === 'asc' ? `${setting('sort') || 'started'} asc` : setting('sort');
  function choose(choice: string) {
    const [sort = '', order = ''] = choice.split(' ');
    change({ sort, order });
  }
  return <Select label="Order" value={value === 'started' ? '' : value} options={SORTS} onChange={choose} />;
}

/** `agents` are those in view, which may be newer than the list of all. */
export function ListFilters({ agents }: { agents: readonly string[] }) {
  const { setting, change } = useSettings();
  const { inUse } = useListFilters();
  const observers = (useFacets().data?.observers ?? []).map((name) => [name, `${name} alarm`] as const);
  const [open, setOpen] = useState(false);
  const select = (label: string, options: readonly (readonly [string, string])[]) => {
    const name = label.toLowerCase();
    return (
      <Select
        label={label}
        value={setting(name)}
        options={options}
        onChange={(value) => change({ [name]: value })}
      />
    );
  };
  const outcome = setting('outcome');
  return (
    <search className="filters list-filters" aria-label="Filters" data-open={open}>
      <TextFilter />
      <button
        type="button"
        className="button narrow-only"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <SlidersHorizontal /> Filters{' '}
        {inUse > 0 && (
          <span className="badge" data-tone="calm">
            {inUse}
          </span>
        )}
      </button>
      <TimeRange usual="all" />
      <AgentSelect seen={agents} />
      <LabelSelect />
      {select('Status', STATUSES)}
      {select('Verdict', VERDICTS)}
      {select('Severity', SEVERITIES)}
      {select('Observer', [['', 'Any observer'], ...observers])}
      <GroupChips />
      {outcome && (
        <Chip
          text={OUTCOME_WORDS.get(outcome) ?? `Outcome ${outcome}`}
          onRemove={() => change({ outcome: '' })}
        />
      )}
      {setting('active') === 'true' && <Chip text="Running now" onRemove={() => change({ active: '' })} />}
    </search>
  );
}
