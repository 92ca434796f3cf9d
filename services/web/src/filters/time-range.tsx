import { apiQuery, RANGE_MINUTES } from '../api/session-list.ts';
import { useSessions } from '../api/sessions.ts';
import { Select } from '../ui/choice.tsx';
import { useSettings } from '../ui/url.ts';
import './filters.css';

const CUSTOM = 'custom';
const RANGES = [
  ['1h', 'Last hour'],
  ['24h', 'Last 24 hours'],
  ['7d', 'Last 7 days'],
  ['30d', 'Last 30 days'],
  ['all', 'All time'],
  [CUSTOM, 'Between dates'],
] as const;

const WEEK_MS = 7 * 86_400_000;

/** The last week, or all time if it had no run, as after an import of old files. Null when there is no run at all. */
export function useUsualRange() {
  const { data, error, refetch } = useSessions({ limit: 1 });
  const newest = data?.[0];
  const range = newest ? (Date.now() - Date.parse(newest.started_at) < WEEK_MS ? '7d' : 'all') : null;
  return { data: data && range, error, refetch };
}

/** The period that the URL names: `since` and `until`, or else `range`. */
export function usePeriod(usual: string) {
  const { setting } = useSettings();
  const [since, until] = [setting('since'), setting('until')];
  const range = since || until ? '' : setting('range') || usual;
  return {
    period: { since, until, range },
    isBad: !['', 'all', CUSTOM, ...RANGE_MINUTES.keys()].includes(range),
  };
}

/** In the reader's zone, as the browser's date field wants it. */
function localTime(iso: string): string {
  const date = new Date(iso);
  if (Number.isNaN(date.getTime())) return '';
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

function Bound({ name, label }: { name: 'since' | 'until'; label: string }) {
  const { setting, change } = useSettings();
  return (
    <label className="bound">
      {label}
      <input
        // It keeps what is being typed, such as a year of two digits, until the link changes under it.
        ref={(input) => {
          if (input && input !== document.activeElement) input.value = localTime(setting(name));
        }}
        className="field"
        type="datetime-local"
        min="1970-01-02T00:00"
        max="2249-01-01T00:00"
        onChange={({ target: { value, validity } }) => {
          if (validity.valid)
            change({ range: CUSTOM, [name]: value && new Date(value).toISOString() }, { replace: true });
        }}
      />
    </label>
  );
}

/** `usual` is the range of a URL that names none. */
export function TimeRange({ usual }: { usual: string }) {
  const { change } = useSettings();
  const { period } = usePeriod(usual);
  const value = period.range || CUSTOM;
  const choose = (range: string) =>
    change({ range, since: range === CUSTOM ? String(apiQuery(period).since ?? '') : '', until: '' });
  return (
    <>
      <Select label="Started" value={value} options={RANGES} onChange={choose} />
      {value === CUSTOM && (
        <>
          <Bound name="since" label="From" />
          <Bound name="until" label="To" />
        </>
      )}
    </>
  );
}
