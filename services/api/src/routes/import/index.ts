import type { Event } from '@trimtab/events';
import { type FindCallHolders, Importer } from '@trimtab/formats';
import { findCallHolders } from '@trimtab/history';
import { giveWay } from '@trimtab/log/scheduler';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { MAX_BODY_BYTES, takeRawBodies } from '../../body.ts';
import type { App, Routes } from '../../context.ts';
import { errorResponses } from '../../errors.ts';
import { targetOf } from '../event-lookup.ts';
import { addLookupRoute } from './lookup.ts';
import { createOutlineReader } from './outlines.ts';
import { MAX_SKIPS_LISTED, readFile } from './read-file.ts';

const EVENTS_PER_APPEND = 500;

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

export const importRoutes: Routes = (app, context) => {
  const { intake, state } = context;
  const readOutlines = createOutlineReader(context);
  const findHolders: FindCallHolders = (request) => findCallHolders(context.warehouse, request);
  addLookupRoute(app, readOutlines, findHolders);

  async function store(request: FastifyRequest, format: string, events: readonly Event[]): Promise<Importer> {
    const projectFor = request.namesProject ? () => request.project : undefined;
    const importer = new Importer({ readOutlines, findCallHolders: findHolders, projectFor });
    async function append(fresh: readonly Event[]): Promise<void> {
      for (let at = 0; at < fresh.length; at += EVENTS_PER_APPEND)
        await intake(fresh.slice(at, at + EVENTS_PER_APPEND));
    }
    for (let at = 0; at < events.length; at += EVENTS_PER_APPEND) {
      await append(await importer.add(events.slice(at, at + EVENTS_PER_APPEND), format));
      await giveWay();
    }
    await append(await importer.finish());
    return importer;
  }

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
      async (request) => {
        const { format, events, ...problems } = await readFile(request, {
          target: targetOf(state, request.project),
          growing: request.query.growing === 'true',
        });
        return { ...(await store(request, format, events)).summary(), ...problems };
      },
    );
  });
};
