import { type KeyboardEvent, type PointerEvent, useState } from 'react';
import { useNavigate } from '../ui/link.tsx';

export interface ChartBar {
  /** Null where it is not known. */
  readonly value: number | null;
  /** The stretch of time that it stands for. */
  readonly when: string;
  /** Its value in words. */
  readonly text: string;
  /** The runs behind it. */
  readonly url: string;
}

interface BarChartProps {
  readonly label: string;
  readonly bars: readonly ChartBar[];
  /** The value at the top, and how it reads. */
  readonly top: readonly [number, string];
  /** When the first bar begins, and when the last does. */
  readonly ends: readonly [string, string];
  readonly color: `--${string}`;
}

/** One stop for the keyboard: the arrows move from bar to bar, and Enter opens a bar's runs. */
export function BarChart({ label, bars, top: [max, maxText], ends, color }: BarChartProps) {
  const navigate = useNavigate();
  const [pointed, setPointed] = useState<number>();
  const within = (index: number) => Math.min(bars.length - 1, Math.max(0, index));
  const at = within(pointed ?? bars.length - 1);
  const bar = bars[at];
  if (!bar) return null;

  function indexUnder({ currentTarget, clientX }: Pick<PointerEvent, 'currentTarget' | 'clientX'>): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return within(Math.floor(((clientX - left) / width) * bars.length));
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Enter' && bar) navigate(bar.url);
    const next = {
      ArrowLeft: at - 1,
      ArrowDown: at - 1,
      ArrowRight: at + 1,
      ArrowUp: at + 1,
      Home: 0,
      End: bars.length,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    setPointed(within(next));
  }

  return (
    <div className="chart" style={{ color: `var(${color})` }}>
      <div className="chart-top" aria-hidden="true">
        {max > 0 && maxText}
      </div>
      <div
        className="chart-bars"
        role="slider"
        tabIndex={0}
        aria-label={`${label} over time. Enter opens the runs.`}
        aria-valuemin={1}
        aria-valuemax={bars.length}
        aria-valuenow={at + 1}
        aria-valuetext={`${bar.when}: ${bar.text}`}
        onKeyDown={onKeyDown}
        onFocus={() => setPointed(at)}
        onBlur={() => setPointed(undefined)}
        onPointerMove={(event) => setPointed(indexUnder(event))}
        onPointerLeave={() => setPointed(undefined)}
        onClick={(event) => navigate((bars[indexUnder(event)] ?? bar).url)}
      >
        {bars.map(({ value, url }, index) => (
          <span key={url} data-pointed={index === pointed || undefined}>
            {value !== null && <i style={{ height: `${(100 * value) / (max || 1)}%` }} />}
          </span>
        ))}
      </div>
      <div className="chart-foot" aria-hidden="true">
        {pointed === undefined ? (
          <>
            <span>{ends[0]}</span>
            <span>{ends[1]}</span>
          </>
        ) : (
          <>
            <span className="one-line">{bar.when}</span>
            <strong>{bar.text}</strong>
          </>
        )}
      </div>
    </div>
  );
}
