import { LIMITS, type SessionRef } from '@trimtab/events';
import { renderContext, restore, sessionStatus } from '@trimtab/observers';
import type { SavedSession, StateStore } from '@trimtab/state';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';
import { createFeedbackHoldout } from './memory/feedback-holdout.ts';

const DEFAULT_WAIT_MS = 2000;
const MAX_WAIT_MS = 10_000;
const id = z.string().min(1).max(LIMITS.idLength);

async function loadAfter(
  state: StateStore,
  ref: SessionRef,
  eventId: string | undefined,
  waitMs: number,
): Promise<{ saved: SavedSession | undefined; caught_up: boolean }> {
  const deadline = performance.now() + waitMs;
  for (;;) {
    const leftMs = deadline - performance.now();
    // Listening starts before the load, so that a save between the two is not missed.
    const changed = eventId && leftMs > 0 ? state.changed(ref, leftMs) : undefined;
    const [loaded] = await state.load([{ ref, eventIds: eventId ? [eventId] : [] }]);
    const saved = loaded?.saved;
    const caught_up = !eventId || loaded?.seen[0] === true || saved?.snapshot === null;
    if (caught_up || !changed) return { saved, caught_up };
    await changed;
  }
}

export const contextRoutes: Routes = (app, { state, memory, intake, logger, whileAgentWaits }) => {
  const isWithheld = createFeedbackHoldout({ memory, intake, logger });
  app.get(
    '/v1/sessions/:id/context',
    {
      config: { role: ['ingest', 'read'] },
      schema: {
        summary: "The feedback for an agent's next prompt",
        description:
          'A session that is not known yet has an empty context, since its first events may be on their way.',
        tags: ['sessions'],
        params: z.object({ id }),
        querystring: z.object({
          after: id.optional().describe('Wait until the event with this id is folded.'),
          wait_ms: z.coerce
            .number()
            .int()
            .min(0)
            .max(MAX_WAIT_MS)
            .default(DEFAULT_WAIT_MS)
            .describe('How long to wait for it.'),
        }),
        response: {
          200: z.object({
            context: z.string().describe('Markdown, or empty when there is nothing to say.'),
            call_index: z.number().int().describe('How many tool calls the session has made.'),
            caught_up: z.boolean().describe('False when the wait for `after` ran out.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params, query }) => {
      const ref = { project, session_id: params.id };
      const loading = loadAfter(state, ref, query.after, query.wait_ms);
      const { saved, caught_up } = await (query.after ? whileAgentWaits(loading) : loading);
      if (!saved?.snapshot) return { context: '', call_index: 0, caught_up };
      const session = restore(saved.snapshot);
      // A look at a finished session is not an agent asking, and does not enrol it.
      const context = !session.ended && isWithheld(ref) ? '' : renderContext(session);
      return { context, call_index: sessionStatus(session).call_index, caught_up };
    },
  );
};
