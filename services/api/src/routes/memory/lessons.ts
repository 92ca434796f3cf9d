import { randomUUID } from 'node:crypto';
import { type Json, LIMITS, nowMicros } from '@trimtab/events';
import { insertDeletions, LESSON_ID, LessonStore, type ListedLesson, stepsText } from '@trimtab/memory';
import { describeCall, specificError } from '@trimtab/observers';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, HttpError, notFound } from '../../errors.ts';
import { pageOf, pageQuery } from '../sessions/paging.ts';
import { indexed } from './indexed.ts';
import { id, optional } from './schemas.ts';

const LEARN_WAIT_MS = 3000;
const MAX_FOUND = 5;
const OFF = 'Lessons are turned off by the setting lessons.enabled.';
const tags = ['lessons'];
const count = z.number().int();
const notice = z.string().optional().describe('Why there are none, where that is not for want of runs.');

const lessonSchema = z
  .object({
    id: z.string(),
    agent_id: z.string().nullable().describe('Null unless lessons are kept within an agent id.'),
    tool: z.string().describe('The tool that failed.'),
    error: z.string().describe('The error, with … for what differed between the runs.'),
    call_words: z.array(z.string()).readonly().describe('It is given only for a call that has these words.'),
    steps: z
      .array(
        z.object({
          tool: z.string(),
          text: z.string().describe('The command, or the arguments as JSON.'),
          showed: z.string().optional().describe('What a look-up showed.'),
          removed: z.string().optional().describe('What the call that failed had.'),
          added: z.string().optional().describe('What this one has in its place.'),
        }),
      )
      .readonly(),
    text: z.string().describe('The steps as an agent is shown them.'),
    call_changed: z.boolean().describe('Whether what worked was a changed call, and not the same one again.'),
    worked: count.describe('Runs in which the steps got past the error.'),
    failed: count.describe('Runs in which the error came back after them.'),
    tasks: count.describe('Different tasks among the runs in which they worked.'),
    helped: count.describe('Of the last 20 times that it was shown, how often the error then went.'),
    missed: count.describe('And how often it stayed.'),
    retired: z.boolean().describe('It did not help, and is no longer given.'),
    session_ids: z.array(z.string()).readonly().describe('The latest runs that it came from.'),
  })
  .meta({ id: 'Lesson' });

const withText = (lesson: ListedLesson) => ({ ...lesson, text: stepsText(lesson.steps) });

export function lessonRoutes(app: App, context: ApiContext): void {
  const { warehouse, memory, intake, mask, warmLessons } = context;
  const store = memory.lessons && new LessonStore(warehouse, memory.lessons);

  app.get(
    '/v1/lessons',
    {
      config: { role: 'read' },
      schema: {
        summary: 'How earlier runs got past errors',
        tags,
        querystring: z.object({
          ...pageQuery(100, 1000),
          cursor: z.string().regex(LESSON_ID, 'must be the next_cursor of this list').optional(),
        }),
        response: { 200: pageOf(lessonSchema).extend({ notice }), ...errorResponses },
      },
    },
    async ({ project, query }) => {
      if (!store) return { items: [], next_cursor: null, notice: OFF };
      await indexed(context, LEARN_WAIT_MS);
      // Agents are then told no less than this list shows.
      warmLessons?.doubt();
      const items: ReturnType<typeof withText>[] = [];
      for await (const lesson of store.list(project, query.cursor ?? '')) {
        if (items.length === query.limit) return { items, next_cursor: items.at(-1)?.id ?? null };
        items.push(withText(lesson));
      }
      return { items, next_cursor: null };
    },
  );

  app.post(
    '/v1/lessons/search',
    {
      config: { role: 'read' },
      schema: {
        summary: 'The lessons for an error, best first',
        description: 'It records nothing, so the use is not scored.',
        tags,
        body: z.object({
          error: z
            .string()
            .min(1)
            .max(LIMITS.textLength)
            .describe("The failed call's output, or its error line."),
          tool: optional(id).describe('Without it, the lessons of every tool are given.'),
          params: z.unknown().optional().describe("The call's arguments, which narrow the lessons down."),
          agent_id: optional(id).describe('Needed where lessons are kept within an agent id.'),
        }),
        response: { 200: z.object({ results: z.array(lessonSchema), notice }), ...errorResponses },
      },
    },
    async ({ project, body: { error: output, tool, params, agent_id } }) => {
      if (!store) return { results: [], notice: OFF };
      const error = specificError(output, mask);
      if (!error) return { results: [], notice: 'This error is too general to have one fix.' };
      const call = { name: tool ?? '', params: params as Json, output, success: false };
      const text = params == null ? undefined : describeCall(call, mask).text;
      const found = await store.find(project, { error, tool, text }, agent_id);
      if (found.length > 0) warmLessons?.doubt();
      return { results: found.slice(0, MAX_FOUND).map(withText) };
    },
  );

  app.delete(
    '/v1/lessons/:id',
    {
      config: { role: 'admin' },
      schema: {
        summary: 'Never give this lesson again, whatever later runs do',
        tags,
        params: z.object({ id }),
        response: { 204: z.undefined(), ...errorResponses },
      },
    },
    async ({ project, params: { id: lesson_id } }, reply) => {
      if (!store) throw new HttpError(404, 'not_found', OFF);
      if (!(await store.has(project, lesson_id))) throw notFound('lesson', lesson_id);
      const deletion = { project, session_id: lesson_id, lesson_id };
      await intake([{ ...deletion, type: 'lesson_deleted', event_id: randomUUID(), timestamp: nowMicros() }]);
      // Straight to the table as well, so that it is gone with this answer.
      await insertDeletions(warehouse, [deletion]);
      warmLessons?.doubt();
      return reply.code(204).send();
    },
  );
}
