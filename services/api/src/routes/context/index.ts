import { LIMITS, type SessionRef } from '@trimtab/events';
import { findAssessment } from '@trimtab/history';
import { inHoldout } from '@trimtab/memory';
import {
  FIRST_CURSOR,
  isRetired,
  MAX_CURSOR_LENGTH,
  newAdvice,
  renderContext,
  restore,
  type SessionState,
} from '@trimtab/observers';
import type { SavedSession, StateStore } from '@trimtab/state';
import { z } from 'zod';
import type { Routes } from '../../context.ts';
import { errorResponses, HttpError, notFound } from '../../errors.ts';
import { severitySchema } from '../sessions/schemas.ts';
import { createFeedbackHoldout } from './feedback-holdout.ts';
import { createLessonGiver } from './lesson-giver.ts';
import { blockAtAssessment, blockAtCall, blockAtEnd, MAX_AT_CALL } from './look-back.ts';

const DEFAULT_WAIT_MS = 2000;
const MAX_WAIT_MS = 10_000;
const id = z.string().min(1).max(LIMITS.idLength);
const EXCLUSIVE = ['at_call', 'at_assessment', 'since'] as const;

const badQuery = (field: string, problem: string) =>
  new HttpError(400, 'invalid_request', `${field}: ${problem}`, { field });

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

interface Loaded {
  /** Left out when the agent is to be told nothing. */
  readonly shown?: SessionState;
  readonly call_index: number;
  readonly caught_up: boolean;
}

export const contextRoutes: Routes = (app, context) => {
  const { state, warehouse, memory, settled, noteLiveAgent } = context;
  const isWithheld = createFeedbackHoldout(context);
  const giveLesson = createLessonGiver(context);

  /** The session as its agent is to see it, with any lesson for the error that it has just met. */
  async function load(ref: SessionRef, after: string | undefined, waitMs: number): Promise<Loaded> {
    const deadline = performance.now() + waitMs;
    const { saved, caught_up } = await loadAfter(state, ref, after, waitMs);
    const session = saved?.snapshot ? restore(saved.snapshot, ref) : undefined;
    // A look at a finished session is not an agent asking, and does not enrol it.
    if (!session || (!session.ended && isWithheld(ref)))
      return { call_index: session?.call_index ?? 0, caught_up };

    // Half of what is left, so that a slow warehouse does not cost the agent its other feedback.
    const lessonDeadline = (performance.now() + deadline) / 2;
    const eventId = await giveLesson(session, Math.max(0, lessonDeadline - performance.now()));
    const taught =
      eventId && (await loadAfter(state, ref, eventId, lessonDeadline - performance.now())).saved?.snapshot;
    const shown = taught ? restore(taught, ref) : session;
    return { shown, call_index: shown.call_index, caught_up };
  }

  /** What an agent that asked now would be told, but for a lesson that nobody has looked up yet. */
  async function peekAt(ref: SessionRef, after: string | undefined, waitMs: number): Promise<Loaded> {
    const { saved, caught_up } = await loadAfter(state, ref, after, waitMs);
    const session = saved?.snapshot ? restore(saved.snapshot, ref) : undefined;
    const isHeldOut = !session?.ended && inHoldout('feedback', ref, memory.holdout?.feedback ?? 0);
    return { shown: isHeldOut ? undefined : session, call_index: session?.call_index ?? 0, caught_up };
  }

  async function atAssessment(ref: SessionRef, id: string) {
    const assessment = await findAssessment(warehouse, ref, id);
    if (!assessment) throw notFound(`assessment ${JSON.stringify(id)} in session`, ref.session_id);
    if (assessment.call_index > MAX_AT_CALL)
      throw badQuery('at_assessment', `must be within the first ${MAX_AT_CALL} calls`);
    return blockAtAssessment(context, ref, assessment);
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
          before_stop: severitySchema
            .optional()
            .describe(
              'With `since`, for an agent that is about to stop: only what Verification says, of this severity or graver.',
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
          at_assessment: id
            .optional()
            .describe(
              'The block as it stood when this assessment was made, which may be between calls. It only reads.',
            ),
          peek: z
            .stringbool()
            .default(false)
            .describe('For a person who looks: it enrols nobody in a holdout, and looks up no lesson.'),
        }),
        response: {
          200: z.object({
            context: z.string().describe('Markdown, or empty when there is nothing to say.'),
            call_index: z.number().int().describe('How many tool calls the session has made.'),
            caught_up: z
              .boolean()
              .describe(
                'False when the wait for `after` ran out, or the event that `at_call` or `at_assessment` names is not stored.',
              ),
            cursor: z.string().optional().describe('With `since`: what to pass as `since` next time.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params, query, method, headers }) => {
      const ref = { project, session_id: params.id };
      const { after, wait_ms, since, before_stop, at_call, at_assessment } = query;
      if (before_stop && since === undefined) throw badQuery('before_stop', 'needs since');
      const [first, second] = EXCLUSIVE.filter((name) => query[name] !== undefined);
      if (first && second) throw badQuery(first, `cannot be used with ${second}`);
      if (at_call !== undefined || at_assessment !== undefined) {
        await loadAfter(state, ref, after, wait_ms);
        await settled();
        return at_assessment ? atAssessment(ref, at_assessment) : blockAtCall(context, ref, at_call ?? 0);
      }
      // No agent asks with HEAD, or from a browser's address bar.
      const onlyLooks = query.peek || method === 'HEAD' || headers['sec-fetch-dest'] === 'document';
      if (after) noteLiveAgent();
      const { shown, ...place } = await (onlyLooks ? peekAt : load)(ref, after, wait_ms);
      if (since !== undefined) return { ...newAdvice(shown, since, before_stop), ...place };
      if (shown && isRetired(shown) && !after) return { context: await blockAtEnd(context, shown), ...place };
      return { context: shown ? renderContext(shown) : '', ...place };
    },
  );
};
