import { MAX_GROUPS } from '@trimtab/history';
import { z } from 'zod';
import { MEASURES } from './worse.ts';

const count = z.number().int();
const time = z.string().meta({ format: 'date-time' });
const measure = z.number().nullable();

export const figuresSchema = z
  .object({
    runs: count.describe('Sessions, children included.'),
    judged: count.describe('Runs whose outcome is known.'),
    successes: count,
    graded: count.describe('Runs that have a verdict.'),
    alarmed: count.describe('Runs with a caution or a warning.'),
    alarms: count,
    cost_usd: z.number().nullable().describe('Of the priced calls. Null when there were none.'),
    priced: count.describe('Runs that have a priced call.'),
    unpriced_calls: count,
    success_rate: measure.describe('From 0 to 1, among the judged runs.'),
    alarm_rate: measure,
    cost_per_run: measure.describe('Among the priced runs.'),
    calls_per_run: measure.describe('Tool calls.'),
  })
  .meta({ id: 'RunFigures' });

const changeSchema = z
  .object({
    key: z.string().nullable().describe('agent, model or label:NAME. Null for all the runs.'),
    name: z.string().nullable().describe('Null for the runs that have none.'),
    measure: z.enum(MEASURES),
    value: z.number(),
    runs: count,
    against: z
      .string()
      .nullable()
      .describe('The model or version that it followed. Null for the period before.'),
    earlier_value: z.number(),
    earlier_runs: count,
  })
  .meta({ id: 'Worsening' });

export const overviewSchema = z.object({
  since: time,
  until: time,
  step_seconds: count,
  total: figuresSchema,
  before: figuresSchema.describe('The period of the same length that ends at `since`.'),
  buckets: z.array(z.object({ since: time, until: time, figures: figuresSchema })),
  groups: z
    .array(
      z.object({
        name: z.string().nullable().describe('Null for the runs that have none.'),
        total: figuresSchema,
        runs: z.array(count).describe('In each of the buckets.'),
        successes: z.array(count),
        judged: z.array(count),
      }),
    )
    .describe(`The ${MAX_GROUPS} with the most runs.`),
  group_count: count,
  worse: z
    .array(changeSchema)
    .describe('The clearest changes for the worse, by agent, by version and by `by`.'),
  worse_count: count,
  comparisons: count.describe('How many figures had enough runs on both sides to be compared.'),
});
