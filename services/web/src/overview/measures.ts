import type { ListQuery } from '../api/session-list.ts';
import type { Worsening } from '../api/types.generated.ts';
import { decimal, dollars, rate } from '../ui/format.ts';

export const UNSUCCESSFUL = { outcome: 'failure,partial_success' };
export const ALARMED = { severity: 'caution,warning' };

interface Measure {
  readonly title: string;
  /** What picks out, or puts first, the runs that make it worse. */
  readonly runs: ListQuery;
  format(value: number | null): string;
}

export const MEASURES: Readonly<Record<Worsening['measure'], Measure>> = {
  success_rate: { title: 'Success', runs: UNSUCCESSFUL, format: rate },
  alarm_rate: { title: 'Runs with an alarm', runs: ALARMED, format: rate },
  cost_per_run: { title: 'Cost per run', runs: { sort: 'cost' }, format: dollars },
  calls_per_run: { title: 'Calls per run', runs: { sort: 'calls' }, format: decimal },
};
