import { type Assessment, assessmentToJson, LIMITS, type SessionRef } from '@trimtab/events';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError } from '../errors.ts';
import { createLiveFeed } from '../live-feed.ts';
import { createStreamBuffers } from '../stream-buffers.ts';

const MAX_STREAMS = 500;
const MAX_UNREAD = { streamBytes: 8 * 1024 * 1024, totalBytes: 32 * 1024 * 1024 };
const ACTIVITY_INTERVAL_MS = 250;
const MAX_ACTIVITY_SESSIONS = 1000;
const KEEP_ALIVE_MS = 15_000;

const messages = new WeakMap<Assessment, Buffer>();

/** All streams share one copy, so a burst costs the same for 500 readers as for one. */
function messageFor(assessment: Assessment): Buffer {
  const message =
    messages.get(assessment) ??
    Buffer.from(`event: assessment\ndata: ${JSON.stringify(assessmentToJson(assessment))}\n\n`);
  messages.set(assessment, message);
  return message;
}

export const streamRoutes: Routes = (app, { log, logger }) => {
  const feed = createLiveFeed(log, logger);
  const buffers = createStreamBuffers(MAX_UNREAD);
  app.addHook('preClose', feed.stop);

  app.get(
    '/v1/stream',
    {
      config: { role: 'read' },
      exposeHeadRoute: false,
      schema: {
        summary: 'What happens from now on, as server-sent events',
        description:
          'An `assessment` event holds one assessment. An `activity` event holds `{session_ids}`, the sessions that have new events, at most four times a second.',
        tags: ['sessions'],
        querystring: z.object({
          session_id: z.string().min(1).max(LIMITS.idLength).optional().describe('Only this session.'),
        }),
        response: { 200: { content: { 'text/event-stream': { schema: z.unknown() } } }, ...errorResponses },
      },
    },
    async ({ project, query }, reply) => {
      await feed.open();
      // After the wait, or requests that come together would all find room.
      if (feed.listeners() >= MAX_STREAMS)
        throw new HttpError(503, 'unavailable', `At most ${MAX_STREAMS} streams can be open.`);
      const stream = buffers.open();
      const active = new Set<string>();
      const wanted = (ref: SessionRef) =>
        ref.project === project && (query.session_id ?? ref.session_id) === ref.session_id;

      const write = (data: string | Buffer) => buffers.write(stream, data);

      function sendActivity(): void {
        write(`event: activity\ndata: ${JSON.stringify({ session_ids: [...active] })}\n\n`);
        active.clear();
      }

      const unlisten = feed.listen({
        assessments(assessments) {
          for (const assessment of assessments.filter(wanted)) write(messageFor(assessment));
        },
        events(events) {
          for (const event of events.filter(wanted)) {
            if (active.size === 0) setTimeout(sendActivity, ACTIVITY_INTERVAL_MS).unref();
            if (active.size < MAX_ACTIVITY_SESSIONS) active.add(event.session_id);
          }
        },
        end: () => stream.end(),
      });
      const keepAlive = setInterval(write, KEEP_ALIVE_MS, ': alive\n\n').unref();
      stream.on('close', () => {
        clearInterval(keepAlive);
        unlisten();
      });
      write(': open\n\n');
      // The connection closes with the stream, or a server that is shutting down would wait for it.
      const headers = { 'cache-control': 'no-store', 'x-accel-buffering': 'no', connection: 'close' };
      return reply.type('text/event-stream').headers(headers).send(stream);
    },
  );
};
