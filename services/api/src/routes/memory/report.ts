import { buildReport, findPatterns, MEASURES } from '@trimtab/memory';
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

const comparisonSchema = z.object({
  cohorts: z.array(cohortSchema).length(2),
  differences: z
    .record(
      measure,
      z.object({
        value: z.number(),
        interval,
        clear: z.boolean().describe('Whether it is more than chance would give.'),
      }),
    )
    .describe('The first cohort minus the second.'),
});

const outcomeCounts = z.array(
  z
    .object({
      name: z.string(),
      trajectories: count,
      success: count,
      partial_success: count,
      failure: count,
      unknown: count,
      avg_score: z.number().nullable(),
    })
    .meta({ id: 'OutcomeCounts' }),
);

const patternsSchema = z
  .object({
    by_agent: outcomeCounts,
    by_tool: outcomeCounts,
    by_tag: outcomeCounts,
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
        summary: 'Whether examples, feedback and lessons help',
        tags: ['report'],
        querystring: z.object({ since_days }),
        response: {
          200: z.object({
            since_days: z.number(),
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
      return buildReport(warehouse, project, query.since_days);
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
