import { formatTime, nowMicros } from '@trimtab/events';
import {
  addUpRuns,
  BEFORE,
  type RunGroup,
  type RunSums,
  type SessionFilters,
  spanOfRuns,
  sumRuns,
} from '@trimtab/history';
import type { Warehouse } from '@trimtab/warehouse';
import { z } from 'zod';
import type { Routes } from '../../context.ts';
import { errorResponses, HttpError } from '../../errors.ts';
import { dollars } from '../aggregation/figures.ts';
import { filters, groupKey } from '../sessions/filters.ts';
import { boundsOf, bucketsOf, MINUTE } from './buckets.ts';
import { type figuresSchema, overviewSchema } from './schemas.ts';
import { findWorse, measureOf } from './worse.ts';

const ALWAYS_COMPARED = ['agent', 'label:version'];
const NO_RUNS = addUpRuns([]);

function figuresOf(sums: RunSums): z.infer<typeof figuresSchema> {
  return {
    ...sums,
    cost_usd: sums.priced > 0 ? dollars(sums.cost) : null,
    success_rate: measureOf(sums, 'success_rate'),
    alarm_rate: measureOf(sums, 'alarm_rate'),
    cost_per_run: measureOf(sums, 'cost_per_run'),
    calls_per_run: measureOf(sums, 'calls_per_run'),
  };
}

/** An open start is that of the first run. An open end is now, or for all time the minute after the last run. */
async function periodOf(warehouse: Warehouse, project: string, chosen: SessionFilters) {
  const { since, until } = chosen;
  const nextMinute = (time: number) => time - (time % MINUTE) + MINUTE;
  if (since !== undefined) return { since, until: until ?? nextMinute(Math.max(since, nowMicros())) };
  const { first = until ?? nowMicros(), last = first } = (await spanOfRuns(warehouse, project, chosen)) ?? {};
  const end = until ?? nextMinute(last);
  return { since: Math.max(0, Math.min(first - (first % MINUTE), end - MINUTE)), until: end };
}

function withTotals(group: RunGroup) {
  const inPeriod = [...group.buckets].flatMap(([bucket, sums]) => (bucket === BEFORE ? [] : sums));
  return { ...group, now: addUpRuns(inPeriod), before: group.buckets.get(BEFORE) ?? NO_RUNS };
}

export const overviewRoutes: Routes = (app, { warehouse, settled }) => {
  const { since, until, agent_id, model, label, without } = filters;
  app.get(
    '/v1/overview',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Runs, success, cost and alarms over time, and what got worse',
        description:
          'A run counts where it started, so the same filters on /v1/sessions list the runs behind a figure.',
        tags: ['report'],
        querystring: z.object({
          since,
          until,
          agent_id,
          model,
          label,
          without,
          by: groupKey.default('agent').describe('Groups the runs by agent, model or label:NAME.'),
          utc_offset_minutes: z.coerce
            .number()
            .int()
            .min(-840)
            .max(840)
            .default(0)
            .describe('Of the zone whose hours and days the buckets follow.'),
        }),
        response: { 200: overviewSchema, ...errorResponses },
      },
    },
    async ({ project, query: { by, utc_offset_minutes, ...chosen } }) => {
      await settled();
      const period = await periodOf(warehouse, project, chosen);
      if (period.until <= period.since)
        throw new HttpError(400, 'invalid_request', 'until: must be later than since', { field: 'until' });
      const buckets = bucketsOf(period.since, period.until, utc_offset_minutes * MINUTE);
      const keys = [...new Set([by, ...ALWAYS_COMPARED])];
      const found = (await sumRuns(warehouse, project, chosen, keys, buckets)).map(withTotals);
      const all = found.find(({ key }) => key === '');
      const groups = found.filter(({ key, now }) => key === by && now.runs > 0);
      const bounds = boundsOf(buckets);
      const over = (group: RunGroup | undefined) => bounds.map((_, at) => group?.buckets.get(at) ?? NO_RUNS);
      // A group that holds every run would only repeat the total.
      const distinct = found.filter(
        (group) => group === all || group.now.runs !== all?.now.runs || group.before.runs !== all.before.runs,
      );
      return {
        since: formatTime(period.since),
        until: formatTime(period.until),
        step_seconds: buckets.step / 1e6,
        total: figuresOf(all?.now ?? NO_RUNS),
        before: figuresOf(all?.before ?? NO_RUNS),
        buckets: bounds.map(([start, end], at) => ({
          since: formatTime(start),
          until: formatTime(end),
          figures: figuresOf(all?.buckets.get(at) ?? NO_RUNS),
        })),
        groups: groups.map((group) => ({
          name: group.name || null,
          total: figuresOf(group.now),
          runs: over(group).map(({ runs }) => runs),
          successes: over(group).map(({ successes }) => successes),
          judged: over(group).map(({ judged }) => judged),
        })),
        group_count: groups[0]?.group_count ?? 0,
        ...findWorse(distinct),
      };
    },
  );
};
