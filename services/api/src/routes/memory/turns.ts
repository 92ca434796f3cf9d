import { randomUUID } from 'node:crypto';
import { LIMITS, nowMicros, parseEvent, TURN_KINDS } from '@trimtab/events';
import { hasSession } from '@trimtab/history';
import { findExamples, inHoldout, readTurnRange, searchTurns } from '@trimtab/memory';
import { EXAMPLE_DEFAULTS, EXAMPLE_STEPS, formatExample } from '@trimtab/memory/examples';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { indexed } from './indexed.ts';
import { id, optional, outcome, queryText, turnRecordSchema } from './schemas.ts';

const RECORDED_PROMPT_LENGTH = 2000;
const SEARCH_WAIT_MS = 3000;
/** Well within the time that the SDK waits for an answer. */
const EXAMPLES_WAIT_MS = 1000;
const tags = ['turns'];
const turnCount = z.coerce.number().int().min(0).max(50);
const exampleCount = z.int().min(0).max(20);
const hitSchema = z.object({
  score: z.number(),
  event_id: z.string().nullable().describe('The event that the turn is part of. Null once that has expired.'),
  record: turnRecordSchema,
});

export function turnRoutes(app: App, context: ApiContext): void {
  const { warehouse, intake, mask, memory } = context;

  app.post(
    '/v1/turns/search',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Rank past prompts, replies, tool calls and results by BM25',
        tags,
        body: z.object({
          query: queryText,
          limit: z.int().min(1).max(100).default(10),
          session_id: optional(id),
          kinds: optional(z.array(z.enum(TURN_KINDS)).max(TURN_KINDS.length)),
        }),
        response: {
          200: z.object({
            results: z.array(hitSchema),
            notice: z.string().optional().describe('In local mode, says so when the index is behind.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, body }) => {
      const notice = (await indexed(context, SEARCH_WAIT_MS))
        ? undefined
        : 'The latest turns are still being indexed.';
      return { results: await searchTurns(warehouse, { ...body, project }), notice };
    },
  );

  app.get(
    '/v1/sessions/:id/turns',
    {
      config: { role: 'read' },
      schema: {
        summary: "A session's turns around one of them, such as a search's hit",
        tags,
        params: z.object({ id }),
        querystring: z.object({
          around: z.coerce
            .number()
            .int()
            .min(0)
            .max(2 ** 31)
            .default(0)
            .describe('A `turn_idx`.'),
          before: turnCount.default(4),
          after: turnCount.default(10),
        }),
        response: { 200: z.object({ items: z.array(turnRecordSchema) }), ...errorResponses },
      },
    },
    async ({ project, params, query: { around, before, after } }) => {
      await indexed(context, SEARCH_WAIT_MS);
      const session = { project, session_id: params.id };
      const items = await readTurnRange(warehouse, session, Math.max(0, around - before), around + after);
      if (items.length === 0 && !(await hasSession(warehouse, session))) throw notFound('session', params.id);
      return { items };
    },
  );

  app.post(
    '/v1/examples',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Past prompts like this one, each with the turns that followed it',
        description: 'Runs that succeeded are preferred, so the results may not be in order of score.',
        tags,
        body: z.object({
          query: queryText,
          limit: optional(exampleCount).describe(`Default ${EXAMPLE_DEFAULTS.top_k}.`),
          top_k: optional(exampleCount).describe('Another name for limit.'),
          min_score: z.number().default(EXAMPLE_DEFAULTS.min_score).describe('The lowest BM25 score.'),
          min_match: z
            .number()
            .min(0)
            .max(1)
            .default(EXAMPLE_DEFAULTS.min_match)
            .describe(
              "The least share of the shorter prompt's content words that the other must have. 0 takes any match.",
            ),
          steps: z
            .enum(EXAMPLE_STEPS)
            .default('first')
            .describe('The first turns after the prompt, or the key ones that did the work.'),
          continuation_limit: z.int().min(0).max(20).default(EXAMPLE_DEFAULTS.continuation_limit),
          content_cap: z.int().min(1).max(LIMITS.textLength).default(EXAMPLE_DEFAULTS.content_cap),
          exclude_session_id: optional(id).describe('Default session_id.'),
          session_id: optional(id).describe(
            'Who asks. The retrieval is recorded there, and the holdout applies.',
          ),
          turn_idx: optional(z.int32().min(0)).describe(
            "Which of that session's user turns this is, from 0.",
          ),
          model: optional(id).describe('The model that the examples are for.'),
        }),
        response: {
          200: z.object({
            results: z.array(
              z.object({
                score: z.number(),
                record: turnRecordSchema.describe('The same as prompt_record.'),
                prompt_record: turnRecordSchema,
                continuation: z.array(turnRecordSchema).readonly(),
                outcome,
                text: z.string().describe('The example as plain text for a prompt.'),
              }),
            ),
            withheld: z.boolean().describe('True when the session is in the holdout, and so is given none.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, body: { session_id, ...body } }) => {
      // An agent in mid-run has always just sent events, and must not wait for its own to be indexed.
      if (!session_id) await indexed(context, EXAMPLES_WAIT_MS);
      const found = await findExamples(warehouse, {
        ...body,
        project,
        limit: body.limit ?? body.top_k ?? EXAMPLE_DEFAULTS.top_k,
        exclude_session_id: body.exclude_session_id ?? session_id,
      });
      const holdout = memory.holdout?.examples ?? 0;
      const withheld = !!session_id && inHoldout('examples', { project, session_id }, holdout);
      if (session_id) {
        const retrieval = {
          type: 'examples_retrieved',
          session_id,
          turn_idx: body.turn_idx,
          model: body.model,
          user_prompt: mask(body.query).slice(0, RECORDED_PROMPT_LENGTH),
          retrieved_ids: found.map(({ prompt_record }) => String(prompt_record.id)),
          retrieved_scores: found.map(({ score }) => score),
          withheld,
          holdout: holdout || undefined,
        };
        await intake([parseEvent(retrieval, { eventId: randomUUID, timestamp: nowMicros(), project })]);
      }
      const results = found.map((example) => ({
        ...example,
        record: example.prompt_record,
        text: formatExample(example, body.content_cap),
      }));
      return { results: withheld ? [] : results, withheld };
    },
  );
}
