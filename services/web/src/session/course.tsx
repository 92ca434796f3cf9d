import type { Severity } from '@trimtab/events';
import { useMemo } from 'react';
import { rankOf, SeverityMark } from '../ui/badges.tsx';
import { count, plural } from '../ui/format.ts';
import type { Row } from './rows.ts';

const MAX_TICKS = 120;

interface Tick {
  readonly first: number;
  last: number;
  failed: number;
  /** The first call in it that is worth a look. */
  target?: number;
  alarm?: Severity;
}

/** One tick for each tool call, or for each stretch of calls in a long run. */
function ticksOf(rows: readonly Row[], callCount: number): Tick[] {
  const size = Math.ceil(callCount / MAX_TICKS);
  const ticks = Array.from(
    { length: Math.ceil(callCount / size) },
    (_, index): Tick => ({
      first: index * size + 1,
      last: Math.min(callCount, (index + 1) * size),
      failed: 0,
    }),
  );
  for (const { event, assessment } of rows) {
    const call = Math.max(1, (event ?? assessment).call_index);
    const tick = ticks[Math.floor((call - 1) / size)];
    if (!tick) continue;
    if (event?.type === 'tool_invoked' && event.success === false) {
      tick.failed++;
      tick.target ??= call;
    } else if (assessment && rankOf(assessment.severity) > rankOf(tick.alarm)) {
      tick.alarm = assessment.severity;
      tick.target = call;
    }
  }
  return ticks;
}

function titleOf({ first, last, failed, alarm }: Tick): string {
  const calls = first === last ? `Call ${count(first)}` : `Calls ${count(first)} to ${count(last)}`;
  return [calls, failed && `${count(failed)} failed`, alarm].filter(Boolean).join(', ');
}

interface CourseProps {
  readonly rows: readonly Row[];
  readonly callCount: number;
  /** The first and last calls in view. */
  readonly inView: readonly [number, number];
  onPick(call: number): void;
}

/** The whole run at a glance. It is for the pointer; "Go to call" does the same from the keyboard. */
export function Course({ rows, callCount, inView: [from, to], onPick }: CourseProps) {
  const ticks = useMemo(() => ticksOf(rows, callCount), [rows, callCount]);
  const failed = ticks.reduce((sum, tick) => sum + tick.failed, 0);
  return (
    <div
      className="course"
      role="img"
      aria-label={`${plural(callCount, 'tool call')}, ${count(failed)} failed`}
    >
      {ticks.map((tick) => (
        // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/noStaticElementInteractions: see above
        <span
          key={tick.first}
          className="tick"
          title={titleOf(tick)}
          data-in-view={(tick.last >= from && tick.first <= to) || undefined}
          onClick={() => onPick(tick.target ?? tick.first)}
        >
          {tick.alarm && <SeverityMark severity={tick.alarm} />}
          <span>
            {tick.failed > 0 && (
              <i style={{ height: `${(100 * tick.failed) / (tick.last - tick.first + 1)}%` }} />
            )}
          </span>
        </span>
      ))}
    </div>
  );
}
