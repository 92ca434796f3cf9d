import { setMaxListeners } from 'node:events';
import { addAbortSignal, Readable } from 'node:stream';
import { type SessionRef, UsageError } from '@trimtab/events';
import { OUTPUT_FORMATS, Page, writeEvents } from '@trimtab/formats';
import { findSummaries, hasSession, readAssessments, readHistory, readRun } from '@trimtab/history';
import type { Warehouse } from '@trimtab/warehouse';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError, notFound } from '../errors.ts';
import { filters } from './sessions/filters.ts';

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
    for (const event of events) sessions.add(event.session_id);
    page.add(events);
  }
  const [assessments, summaries] = await Promise.all([
    readAssessments(warehouse, session.project, [...sessions]),
    findSummaries(warehouse, session.project, [...sessions]),
  ]);
  const total = summaries.reduce((sum, { assessment_count }) => sum + assessment_count, 0);
  yield page.html(assessments, Math.max(total, assessments.length));
}

const PIECE_LENGTH = 64 * 1024;

async function* writeLines(lists: AsyncIterable<readonly object[]>): AsyncGenerator<string> {
  let piece = '';
  for await (const lines of lists) {
    for (const line of lines) piece += `${JSON.stringify(line)}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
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

  // A history can take longer to read than the server has to stop.
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  app.addHook('preClose', async () => stopping.abort());
  app.get(
    '/v1/history',
    {
      config: { role: 'read' },
      schema: {
        summary: 'Every session with its events and assessments, in one download',
        description:
          'JSON Lines. The first is `{totals: {sessions, events}}`. Then each session, by id, has `{session: {session_id, agent_id, started_at, status, verdict}}`, an `{event}` for each event in log order, and an `{assessment}` for each assessment.',
        tags: ['sessions'],
        querystring: z.object({ agent_id: filters.agent_id, since: filters.since }),
        response: { 200: z.unknown().describe('The lines.'), ...errorResponses },
      },
    },
    async ({ project, query }, reply) => {
      await settled();
      const lines = await started(writeLines(readHistory(warehouse, project, query)));
      return reply.type('application/x-ndjson; charset=utf-8').send(addAbortSignal(stopping.signal, lines));
    },
  );
};
