import { DEFAULT_PROJECT, type Event, JsonBudget } from '@trimtab/events';
import {
  type ImportTarget,
  importable,
  readEvents,
  type Skip,
  TooLargeError,
  UnknownFormatError,
  type Warning,
} from '@trimtab/formats';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { checkProject } from '../access.ts';
import { bodyChunks, MAX_BODY_BYTES, MAX_BODY_JSON, takeRawBodies } from '../body.ts';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError } from '../errors.ts';
import { targetOf } from './event-lookup.ts';

const MAX_EVENTS = 200_000;
/** Each costs a thrown error, which takes longer than reading an event. */
const MAX_SKIPS = 50_000;
const MAX_SKIPS_LISTED = 20;
const EVENTS_PER_APPEND = 500;
const USE_THE_COMMAND = 'Nothing was stored. "trimtab import" takes files of any size.';

async function readFile(
  request: FastifyRequest,
  target: ImportTarget,
  onWarning: (warning: Warning) => void,
  onSkip: (skip: Skip) => void,
): Promise<Event[]> {
  const events: Event[] = [];
  const options = {
    name: 'The file',
    maxBytes: MAX_BODY_BYTES,
    maxEvents: MAX_EVENTS,
    budget: new JsonBudget(MAX_BODY_JSON),
    target,
    onSkip,
    onWarning,
  };
  try {
    for await (const batch of readEvents(bodyChunks(request), options)) {
      for (const event of importable(batch, onSkip)) {
        const own = event.project === DEFAULT_PROJECT ? { ...event, project: request.project } : event;
        checkProject(request, own.project);
        events.push(own);
      }
    }
  } catch (error) {
    if (error instanceof TooLargeError)
      throw new HttpError(413, 'too_large', `${error.message} ${USE_THE_COMMAND}`);
    throw error instanceof UnknownFormatError ? new HttpError(400, 'unknown_format', error.message) : error;
  }
  return events;
}

export const importRoutes: Routes = (app, { intake, state }) => {
  takeRawBodies(app);
  app.post(
    '/v1/import',
    {
      config: { role: 'ingest' },
      bodyLimit: MAX_BODY_BYTES,
      schema: {
        summary: 'Import a trajectory file',
        description:
          'The body is a file in any format that Trimtab reads, gzipped or not. Importing it again changes nothing.',
        tags: ['events'],
        response: {
          200: z.object({
            sessions: z
              .array(z.string())
              .describe('The sessions in the file, those that no other started first.'),
            events: z.number().int().describe('How many events it holds. All are now durable.'),
            skipped: z.number().int().describe('How many lines or records could not be read.'),
            skips: z
              .array(z.object({ line: z.number().int().optional(), reason: z.string() }))
              .describe(`The first ${MAX_SKIPS_LISTED} of those, and why.`),
            warnings: z
              .array(z.object({ line: z.number().int().optional(), reason: z.string() }))
              .describe(
                `The first ${MAX_SKIPS_LISTED} fields that were left out, after any reason to think the file misread.`,
              ),
          }),
          ...errorResponses,
        },
      },
    },
    async (request) => {
      const skips: Skip[] = [];
      let skipped = 0;
      const warnings: Warning[] = [];
      let warned = 0;
      const onWarning = (warning: Warning) => {
        if (!warning.line) warnings.unshift(warning);
        else warnings.push(warning);
        warnings.splice(MAX_SKIPS_LISTED);
        if (++warned > MAX_SKIPS)
          throw new TooLargeError(`More than ${MAX_SKIPS} of the file's fields cannot be read.`);
      };
      const events = await readFile(
        request,
        targetOf(state, request.project),
        onWarning,
        ({ line, reason }) => {
          if (++skipped <= MAX_SKIPS_LISTED) skips.push({ line, reason });
          if (skipped > MAX_SKIPS)
            throw new TooLargeError(`More than ${MAX_SKIPS} of the file's lines or records cannot be read.`);
        },
      );
      for (let at = 0; at < events.length; at += EVENTS_PER_APPEND)
        await intake(events.slice(at, at + EVENTS_PER_APPEND));
      const rootsFirst = [...events.filter((event) => !event.parent_session_id), ...events];
      const sessions = [...new Set(rootsFirst.map((event) => event.session_id))];
      return { sessions, events: events.length, skipped, skips, warnings };
    },
  );
};
