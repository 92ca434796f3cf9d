import { LIMITS, type SessionRef } from '@trimtab/events';
import { FIRST_CURSOR, MAX_CURSOR_LENGTH, newAdvice, renderContext, restore } from '@trimtab/observers';
import type { SavedSession, StateStore } from '@trimtab/state';
import { z } from 'zod';
import type { Routes } from '../../context.ts';
import { errorResponses, HttpError } from '../../errors.ts';
import { MAX_AT_CALL, stateAtCall } from './at-call.ts';
import { createFeedbackHoldout } from './feedback-holdout.ts';
import { createLessonGiver } from './lesson-giver.ts';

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

export const contextRoutes: Routes = (app, context) => {
  const { state, settled, whileAgentWaits } = context;
  const isWithheld = createFeedbackHoldout(context);
  const giveLesson = createLessonGiver(context);

  /** The session as its agent is to see it, with any lesson for the error that it has just met. */
  async function load(ref: SessionRef, after: string | undefined, waitMs: number) {
    const deadline = performance.now() + waitMs;
    const { saved, caught_up } = await loadAfter(state, ref, after, waitMs);
    const session = saved?.snapshot ? restore(saved.snapshot) : undefined;
    // A look at a finished session is not an agent asking, and does not enrol it.
    if (!session || (!session.ended && isWithheld(ref)))
      return { call_index: session?.call_index ?? 0, caught_up };

    // Half of what is left, so that a slow warehouse does not cost the agent its other feedback.
    const lessonDeadline = (performance.now() + deadline) / 2;
    const eventId = await giveLesson(session, Math.max(0, lessonDeadline - performance.now()));
    const taught =
      eventId && (await loadAfter(state, ref, eventId, lessonDeadline - performance.now())).saved?.snapshot;
    const shown = taught ? restore(taught) : session;
    return { shown, call_index: shown.call_index, caught_up };
  }

  async function lookBack(ref: SessionRef, callIndex: number) {
    await settled();
    const then = await stateAtCall(context, ref, callIndex);
    return {
      context: renderContext(then),
      call_index: then.call_index,
      caught_up: then.call_index === callIndex,
    };
  }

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
          since: z
            .string()
            .max(MAX_CURSOR_LENGTH)
            .optional()
            .describe(
              `Only what is new since the answer with this \`cursor\`, to keep in the history. ${FIRST_CURSOR} begins.`,
            ),
          at_call: z.coerce
            .number()
            .int()
            .min(0)
            .max(MAX_AT_CALL)
            .optional()
            .describe(
              'The block as it stood after this call, by folding the stored events again. It only reads.',
            ),
        }),
        response: {
          200: z.object({
            context: z.string().describe('Markdown, or empty when there is nothing to say.'),
            call_index: z.number().int().describe('How many tool calls the session has made.'),
            caught_up: z
              .boolean()
              .describe('False when the wait for `after` ran out, or call `at_call` is not stored.'),
            cursor: z.string().optional().describe('With `since`: what to pass as `since` next time.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params, query }) => {
      const ref = { project, session_id: params.id };
      const { after, wait_ms, since, at_call } = query;
      if (at_call !== undefined && since !== undefined)
        throw new HttpError(400, 'invalid_request', 'at_call: cannot be used with since', {
          field: 'at_call',
        });
      if (at_call !== undefined) {
        await loadAfter(state, ref, after, wait_ms);
        return lookBack(ref, at_call);
      }
      const loading = load(ref, after, wait_ms);
      const { shown, ...place } = await (after ? whileAgentWaits(loading) : loading);
      if (since !== undefined) return { ...newAdvice(shown, since), ...place };
      return { context: shown ? renderContext(shown) : '', ...place };
    },
  );
};
