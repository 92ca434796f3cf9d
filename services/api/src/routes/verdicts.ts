import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS, nowMicros, parseEvent, RATINGS, type SessionRef, VERDICT_OUTCOMES } from '@trimtab/events';
import { countEvents, findAssessment } from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, Routes } from '../context.ts';
import { errorResponses, notFound } from '../errors.ts';
import { idSchema } from './sessions/paging.ts';

const config = { role: 'ingest' } as const;
const tags = ['sessions'];
const reason = z.string().max(LIMITS.nameLength).nullish();
const response = {
  202: z.object({
    session_id: z.string(),
    event_id: z.string().describe('Of the event, which is now durable.'),
  }),
  ...errorResponses,
};

/** A run is often graded the moment that it ends, when it may still be on its way to the warehouse. */
const WAITS_MS = [100, 400, 1000, 1500];

async function isSoonStored(
  { settled, mode }: ApiContext,
  isStored: () => Promise<unknown>,
): Promise<boolean> {
  if (await isStored()) return true;
  await settled();
  for (const waitMs of mode === 'local' ? [0] : WAITS_MS) if (await sleep(waitMs).then(isStored)) return true;
  return false;
}

/** Adds an event to a run, and gives its id. */
export async function remark({ intake }: ApiContext, ref: SessionRef, fields: object) {
  const event = parseEvent({ ...fields, ...ref }, { eventId: randomUUID, timestamp: nowMicros() });
  await intake([event]);
  return { session_id: ref.session_id, event_id: event.event_id };
}

export const verdictRoutes: Routes = (app, context) => {
  const { warehouse, state } = context;

  app.post(
    '/v1/sessions/:id/verdict',
    {
      config,
      schema: {
        summary: 'Say how a run really went',
        description: "The latest verdict counts, and takes the place of Trimtab's own guess everywhere.",
        tags,
        params: z.object({ id: idSchema }),
        body: z.strictObject({
          outcome: z.enum(VERDICT_OUTCOMES),
          score: z.number().min(0).max(1).nullish(),
          reason,
        }),
        response,
      },
    },
    async ({ project, params, body }, reply) => {
      const ref = { project, session_id: params.id };
      const isKnown = async () =>
        (await countEvents(warehouse, ref)) || (await state.load([{ ref }]))[0]?.saved?.snapshot;
      if (!(await isSoonStored(context, isKnown))) throw notFound('session', params.id);
      return reply.code(202).send(await remark(context, ref, { type: 'verdict_given', ...body }));
    },
  );

  app.post(
    '/v1/sessions/:id/assessments/:assessment_id/rating',
    {
      config,
      schema: {
        summary: 'Say whether an assessment was right',
        description:
          'The latest rating counts. It is for the report, and changes nothing that the agent is told.',
        tags,
        params: z.object({ id: idSchema, assessment_id: idSchema }),
        body: z.strictObject({ rating: z.enum(RATINGS), reason }),
        response,
      },
    },
    async ({ project, params: { id, assessment_id }, body }, reply) => {
      const ref = { project, session_id: id };
      if (!(await isSoonStored(context, () => findAssessment(warehouse, ref, assessment_id))))
        throw notFound(`assessment ${JSON.stringify(assessment_id)} in session`, id);
      return reply
        .code(202)
        .send(await remark(context, ref, { type: 'assessment_rated', assessment_id, ...body }));
    },
  );
};
