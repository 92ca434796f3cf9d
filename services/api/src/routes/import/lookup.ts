import { LIMITS } from '@trimtab/events';
import { FILE_LIMITS, type FindCallHolders, type ReadOutlines } from '@trimtab/formats';
import { z } from 'zod';
import type { App } from '../../context.ts';
import { errorResponses } from '../../errors.ts';

const outline = z.object({
  session_id: z.string(),
  erased: z.boolean(),
  started: z.boolean().describe('Whether it has a session_started.'),
  has_calls: z.boolean().describe('Whether it has a model call or a tool call.'),
  events: z
    .array(z.array(z.union([z.string(), z.number()])))
    .describe(
      "For each event, digests of its id and its content, and which of the session's runs it is a step of.",
    ),
});

export function addLookupRoute(app: App, readOutlines: ReadOutlines, findCallHolders: FindCallHolders): void {
  app.post(
    '/v1/import/lookup',
    {
      config: { role: 'ingest' },
      schema: {
        summary: 'What is stored of some sessions, as digests',
        description:
          '`trimtab import` asks, to tell runs with one session id apart and to send only what is new. A long answer covers only the first of the sessions.',
        tags: ['events'],
        body: z.object({
          session_ids: z.array(z.string().min(1).max(LIMITS.idLength)).max(FILE_LIMITS.sessionsPerLookup),
          call_ids: z
            .array(z.string().min(1).max(LIMITS.idLength))
            .max(FILE_LIMITS.callsPerLookup)
            .default([])
            .describe('Calls of Claude Code that a file may have copied from another session.'),
          catch_up: z.boolean().default(false).describe('First wait until what is in the log is stored.'),
          claim: z
            .boolean()
            .default(false)
            .describe(
              'The caller is about to send those that do not exist. Other imports of them wait for that.',
            ),
        }),
        response: {
          200: z.object({
            items: z.array(outline),
            holders: z
              .array(z.object({ call_id: z.string(), session_id: z.string() }))
              .describe('Up to two sessions for each of `call_ids`.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, body: { call_ids, ...asked } }) => ({
      items: asked.session_ids.length > 0 ? [...(await readOutlines({ ...asked, project }))] : [],
      holders: [...(await findCallHolders({ project, call_ids }))],
    }),
  );
}
