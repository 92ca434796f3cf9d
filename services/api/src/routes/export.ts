import { Readable } from 'node:stream';
import { type SessionRef, UsageError } from '@trimtab/events';
import { OUTPUT_FORMATS, Page, writeEvents } from '@trimtab/formats';
import { hasSession, readAssessments, readRun } from '@trimtab/history';
import type { Warehouse } from '@trimtab/warehouse';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError, notFound } from '../errors.ts';

const FILES = {
  events: ['application/x-ndjson', 'jsonl'],
  'jsonl-log': ['application/x-ndjson', 'log.jsonl'],
  atif: ['application/json', 'atif.json'],
  html: ['text/html', 'html'],
} as const;

async function* writePage(warehouse: Warehouse, session: SessionRef): AsyncGenerator<string> {
  const page = new Page();
  const sessions = new Set<string>();
  for await (const events of readRun(warehouse, session)) {
    if (!page.full) for (const event of events) sessions.add(event.session_id);
    page.add(events);
  }
  yield page.html(await readAssessments(warehouse, session.project, [...sessions]));
}

/** Makes the first piece before anything is sent, so that a failure up to then still has its own status. */
async function started(pieces: AsyncGenerator<string>): Promise<Readable> {
  const first = await pieces.next().catch((error) => {
    throw error instanceof UsageError ? new HttpError(413, 'too_large', error.message) : error;
  });
  async function* all() {
    if (!first.done) yield first.value;
    yield* pieces;
  }
  return Readable.from(all(), { objectMode: false });
}

export const exportRoutes: Routes = (app, { warehouse, settled }) => {
  app.get(
    '/v1/sessions/:id/export',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Download a session',
        description:
          'The session and its child sessions as one file: events, the JSONL log, ATIF, or a page with its assessments.',
        tags: ['sessions'],
        params: z.object({ id: z.string() }),
        querystring: z.object({ format: z.enum([...OUTPUT_FORMATS, 'html']).default('events') }),
        response: { 200: z.unknown().describe('The file.'), ...errorResponses },
      },
    },
    async (request, reply) => {
      const session = { project: request.project, session_id: request.params.id };
      const { format } = request.query;
      await settled();
      if (!(await hasSession(warehouse, session))) throw notFound('session', session.session_id);
      const file = await started(
        format === 'html' ? writePage(warehouse, session) : writeEvents(readRun(warehouse, session), format),
      );
      const [type, extension] = FILES[format];
      const name = session.session_id.replace(/[^\w.-]+/g, '_').slice(0, 100);
      return reply
        .type(`${type}; charset=utf-8`)
        .header('content-disposition', `attachment; filename="${name}.${extension}"`)
        .send(file);
    },
  );
};
