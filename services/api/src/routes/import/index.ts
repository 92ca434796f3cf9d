import { findCallHolders } from '@trimtab/history';
import { z } from 'zod';
import type { App, Routes } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { MAX_BODY_BYTES, takeRawBodies, uploadOf } from '../../receive/body.ts';
import { MAX_SKIPS_LISTED } from '../../receive/read-file.ts';
import { addLookupRoute } from './lookup.ts';

const count = (description: string) => z.number().int().describe(description);
const notes = z.array(z.object({ line: z.number().int().optional(), reason: z.string() }));

const answer = z.object({
  sessions: z.array(z.string()).describe('The sessions in the file, those that no other started first.'),
  events: count('How many events it holds: the sum of the next three.'),
  new_events: count('How many this request stored. They are now durable.'),
  existing_events: count('How many were already there.'),
  copied_events: count(
    'How many of those another session holds, because the file repeats its history.',
  ).optional(),
  erased_events: count('How many were left out, because their session has been erased.'),
  erased_sessions: z.array(z.string()).describe('Those of the sessions that have been erased.'),
  renamed_sessions: z
    .array(z.object({ session_id: z.string(), renamed_from: z.string() }))
    .describe('The runs that have another id than in the file, because a different run has that one.'),
  skipped: count('How many lines or records could not be read.'),
  skips: notes.describe(`The first ${MAX_SKIPS_LISTED} of those, and why.`),
  warnings: notes.describe(
    `The first ${MAX_SKIPS_LISTED} fields that were left out, after any reason to think the file misread.`,
  ),
});

export const importRoutes: Routes = (app, { receivers, warehouse }) => {
  addLookupRoute(app, receivers.readOutlines, (request) => findCallHolders(warehouse, request));

  // A scope of its own, since the lookup takes JSON.
  app.register(async (raw: App) => {
    takeRawBodies(raw);
    raw.post(
      '/v1/import',
      {
        config: { role: 'ingest' },
        bodyLimit: MAX_BODY_BYTES,
        schema: {
          summary: 'Import a trajectory file',
          description:
            'The body is a file in any format that Trimtab reads, gzipped or not. Importing it again adds only what is new.',
          tags: ['events'],
          querystring: z.object({
            growing: z
              .enum(['true', 'false'])
              .default('true')
              .describe(
                'Whether the agent may still be writing the file. An unfinished last reply then waits.',
              ),
          }),
          response: { 200: answer, ...errorResponses },
        },
      },
      (request) => receivers.file(uploadOf(request), request.query.growing === 'true'),
    );
  });
};
