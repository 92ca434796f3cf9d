import { buildReport, findPatterns, GROUP_KEY, MEASURES, RUN_MEASURES } from '@trimtab/memory';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { id } from './schemas.ts';

const count = z.number().int();
const interval = z.tuple([z.number(), z.number()]).nullable().describe('95%. Null with too little to tell.');
const measure = z.enum(MEASURES);

const cohortSchema = z
  .object({
    label: z.string(),
    sessions: count,
    turns: count.describe('In a holdout, each session is one turn.'),
    completed: count,
    completion_rate: z.number().describe('From 0 to 1.'),
    avg_iterations: z.number(),
    avg_tool_errors: z.number(),
    avg_duration_ms: z.number(),
    intervals: z.record(measure, interval),
  })
  .meta({ id: 'Cohort' });

const differenceSchema = z
  .object({
    value: z.number().nullable().describe('Null when a side has nothing to measure.'),
    interval,
    clear: z.boolean().describe('Whether it is more than chance would give.'),
  })
  .meta({ id: 'Difference' });

const estimate = z.object({ value: z.number(), interval }).nullable();
const runMeasure = z.enum(RUN_MEASURES);
const outcomes = { success: count, partial_success: count, failure: count, unknown: count };

const runFigures = z.object({
  sessions: count,
  graded: count.describe('How many of them have a verdict.'),
  ...outcomes,
  cost_usd: z.number().nullable().describe('Of the priced calls.'),
  unpriced_calls: count,
  tool_calls: count,
  alarms: count,
  alarmed_sessions: count,
  success_rate: estimate.describe('Among the runs whose outcome is known.'),
  cost_per_success: estimate.describe('The cost of the runs whose outcome is known, over their successes.'),
  avg_tool_calls: estimate,
  alarm_rate: estimate.describe('The share of runs with a caution or a warning.'),
});

const groupingSchema = z.object({
  key: z.string(),
  omitted_groups: count.describe('Groups that are left out, as there were too many.'),
  groups: z.array(
    runFigures.extend({
      name: z.string().nullable().describe('Null for the runs that have none.'),
      change: z
        .object({
          against: z.string().describe('The group before it.'),
          differences: z.record(runMeasure, differenceSchema),
          worse: z.array(runMeasure).describe('The measures that are clearly worse.'),
        })
        .nullable(),
    }),
  ),
});

const toolSchema = z.object({ name: z.string(), calls: count, failed_calls: count, failure_rate: estimate });

const observerSchema = z.object({
  name: z.string(),
  alarms: count,
  alarmed_sessions: count,
  rated_right: count,
  rated_wrong: count,
  outcomes: z.object(outcomes).describe('How the alarmed runs ended.'),
});

const by = z
  .string()
  .regex(GROUP_KEY, 'must be agent, model, week or label:NAME')
  .optional()
  .describe('Groups the runs by agent, model, week or label:NAME.');

const comparisonSchema = z.object({
  cohorts: z.array(cohortSchema).length(2),
  differences: z.record(measure, differenceSchema).describe('The first cohort minus the second.'),
});

const outcomeCounts = z.array(
  z
    .object({
      name: z.string(),
      trajectories: count,
      ...outcomes,
      avg_score: z.number().nullable(),
    })
    .meta({ id: 'OutcomeCounts' }),
);

const patternsSchema = z
  .object({
    by_agent: outcomeCounts,
    by_tool: outcomeCounts,
    by_tag: outcomeCounts,
    errors_cut: z.boolean().describe('True when there were so many failed calls that only the latest count.'),
    errors: z.array(
      z.object({
        tool: z.string(),
        error: z.string().describe('Without the paths, numbers and quoted values that vary.'),
        trajectories: count,
        unsuccessful: count.describe('How many of those runs did not end in success.'),
        session_id: z.string().describe('The latest of them.'),
      }),
    ),
  })
  .meta({ id: 'Patterns' });

const since_days = z.coerce.number().positive().max(36_500).default(7);

export function reportRoutes(app: App, { warehouse, settled }: ApiContext): void {
  app.get(
    '/v1/report',
    {
      config: { role: 'read' },
      schema: {
        summary: 'How runs went, and whether examples, feedback and lessons help',
        tags: ['report'],
        querystring: z.object({ since_days, by }),
        response: {
          200: z.object({
            since_days: z.number(),
            runs: runFigures,
            by: groupingSchema.nullable(),
            tools: z.array(toolSchema).describe('Those with the most failed calls.'),
            observers: z.array(observerSchema),
            total_turns: count,
            ...comparisonSchema.shape,
            holdouts: z.object({
              examples: comparisonSchema.nullable(),
              feedback: comparisonSchema.nullable(),
              lessons: comparisonSchema.nullable(),
            }),
            patterns: patternsSchema,
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, query }) => {
      await settled();
      return buildReport(warehouse, project, query.since_days, query.by);
    },
  );

  app.get(
    '/v1/patterns',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Outcomes by agent, tool and tag, and the most common errors',
        tags: ['report'],
        querystring: z.object({
          since_days,
          agent_id: id.optional(),
          limit: z.coerce.number().int().min(1).max(1000).default(20).describe('Rows in each list.'),
        }),
        response: { 200: patternsSchema, ...errorResponses },
      },
    },
    ({ project, query }) => findPatterns(warehouse, { ...query, project }),
  );
}
