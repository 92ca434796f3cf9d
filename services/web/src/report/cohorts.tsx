import type { Comparison, Measure } from '../api/report.ts';
import type { Cohort } from '../api/types.generated.ts';
import { Legend, type Series } from '../ui/bars.tsx';
import { decimal, duration, percent, plural, UNKNOWN, words } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';

interface Scale {
  readonly measure: Measure;
  readonly title: string;
  /** The sign of a change for the better. */
  readonly better: 1 | -1;
  format(value: number): string;
}

const SCALES: readonly Scale[] = [
  { measure: 'completion_rate', title: 'Completed', better: 1, format: (rate) => percent(rate * 100) },
  { measure: 'avg_iterations', title: 'Iterations', better: -1, format: (value) => decimal(value) },
  { measure: 'avg_tool_errors', title: 'Tool errors', better: -1, format: (value) => decimal(value, 2) },
  { measure: 'avg_duration_ms', title: 'Duration', better: -1, format: duration },
];

const COLORS = ['--series-1', '--series-2'] as const;

/** The report has 0 for a measure that no turn reported. */
const isKnown = (cohort: Cohort, measure: Measure) =>
  cohort.turns > 0 &&
  (cohort[measure] !== 0 || cohort.intervals[measure] !== null || measure !== 'avg_duration_ms');

function Change({ comparison, scale }: { comparison: Comparison; scale: Scale }) {
  const { value, interval, clear } = comparison.differences[scale.measure];
  if (!clear || value === null)
    return <span className="badge">{interval ? 'No clear difference' : 'Too little to tell'}</span>;
  const good = Math.sign(value) === scale.better;
  const size =
    scale.measure === 'completion_rate'
      ? `${decimal(Math.abs(value) * 100)} points`
      : scale.format(Math.abs(value));
  return (
    <span className="badge" data-tone={good ? 'calm' : 'caution'}>
      {size} {value > 0 ? 'higher' : 'lower'}
    </span>
  );
}

/** Each cohort as a dot, with its interval as a line through it, on a scale from zero. */
function Estimates({ comparison, scale }: { comparison: Comparison; scale: Scale }) {
  const { measure, title, format } = scale;
  const { cohorts } = comparison;
  const highest = Math.max(...cohorts.map((cohort) => cohort.intervals[measure]?.[1] ?? cohort[measure]));
  const max = measure === 'completion_rate' ? 1 : highest * 1.1 || 1;
  const at = (value: number) => `${(100 * Math.min(max, Math.max(0, value))) / max}%`;
  return (
    <div className="estimates">
      <div className="result-head">
        <h3>{title}</h3>
        <Change comparison={comparison} scale={scale} />
      </div>
      {cohorts.map((cohort, side) => {
        const known = isKnown(cohort, measure);
        const interval = cohort.intervals[measure];
        const range = interval && `95%: ${format(Math.max(0, interval[0]))} to ${format(interval[1])}`;
        return (
          <div key={cohort.label} className="value-bar" title={range ?? undefined}>
            <span>
              <span className="for-readers">{cohort.label}: </span>
              {known ? format(cohort[measure]) : UNKNOWN}
              {range && <span className="for-readers">, {range}</span>}
            </span>
            <svg aria-hidden="true" style={{ color: `var(${COLORS[side]})` }}>
              <line className="axis" x1="0" x2="100%" y1="50%" y2="50%" />
              {interval && <line x1={at(interval[0])} x2={at(interval[1])} y1="50%" y2="50%" />}
              {known && <circle cx={at(cohort[measure])} cy="50%" r="4.5" />}
            </svg>
            <span className="panel-note" aria-hidden="true">
              {side ? 'without' : 'with'}
            </span>
          </div>
        );
      })}
    </div>
  );
}

interface CohortsProps {
  readonly title: string;
  readonly comparison: Comparison;
  /** What was counted. */
  readonly unit: 'turn' | 'session';
  readonly note: string;
}

export function Cohorts({ title, comparison, unit, note }: CohortsProps) {
  const series = comparison.cohorts.map(
    ({ label, turns }, side): Series => ({
      label: `${words(label)}, ${plural(turns, unit)}`,
      color: COLORS[side ? 1 : 0],
    }),
  );
  return (
    <Panel title={title} aside={<Legend series={series} />}>
      <div className="cohorts">
        {SCALES.map((scale) => (
          <Estimates key={scale.measure} comparison={comparison} scale={scale} />
        ))}
      </div>
      <p className="panel-foot">{note} Dots are averages, and lines their 95% intervals.</p>
    </Panel>
  );
}
