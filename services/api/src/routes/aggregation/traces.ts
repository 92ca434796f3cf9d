import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { OF_SESSION } from '../sessions/events.ts';
import { idSchema, pageQuery } from '../sessions/paging.ts';
import { findSummary } from '../sessions/summaries.ts';
import { type CallSource, callsShape, overviewOf, pageOfCalls } from './calls.ts';
import { formatSchema, timeOf, timeSchema, trimTime } from './figures.ts';

const params = z.object({ id: idSchema });
const querystring = z.object({
  format: formatSchema.describe('`json` adds the calls.'),
  ...pageQuery(10_000, 50_000),
});

/** A trace and a loop are both a set of calls, found by another key. */
export function traceAndLoopRoutes(app: App, { warehouse }: ApiContext): void {
  async function describe(source: CallSource, query: z.infer<typeof querystring>) {
    const [overview, page] = await Promise.all([
      overviewOf(warehouse, source),
      query.format === 'json' ? pageOfCalls(warehouse, source, query) : undefined,
    ]);
    return { ...overview, calls: page?.calls, next_cursor: page?.next_cursor };
  }

  app.get(
    '/trajectory-api/traces/:id',
    {
      config: { role: 'read' },
      schema: {
        summary: "A trace's totals and calls, across its sessions",
        tags: ['analytics'],
        params,
        querystring,
        response: {
          200: z.object({
            trace_id: z.string(),
            session_ids: z.array(z.string()),
            started_at: timeSchema.describe('The time of its first call.'),
            ended_at: timeSchema.describe('The time of its latest call.'),
            ...callsShape,
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params: { id }, query }) => {
      const from = 'calls_by_trace FINAL WHERE project = {project:String} AND trace_id = {id:String}';
      const trace = await describe(
        { from, order: 'timestamp, session_id, event_index', params: { project, id } },
        query,
      );
      if (trace.session_ids.length === 0) throw notFound('call in trace', id);
      return { ...trace, trace_id: id, started_at: timeOf(trace.first), ended_at: timeOf(trace.last) };
    },
  );

  app.get(
    '/trajectory-api/loops/:id',
    {
      config: { role: 'read' },
      schema: {
        summary: "A session's totals and calls",
        tags: ['analytics'],
        params,
        querystring,
        response: {
          200: z.object({
            loop_id: z.string().describe('The session_id.'),
            status: z.string(),
            trace_ids: z.array(z.string()),
            started_at: timeSchema,
            ended_at: timeSchema.nullable(),
            ...callsShape,
          }),
          ...errorResponses,
        },
      },
    },
    async ({ project, params: { id }, query }) => {
      const from = `stored_events FINAL WHERE ${OF_SESSION}`;
      const [loop, session] = await Promise.all([
        describe({ from, order: 'event_index', params: { project, session_id: id } }, query),
        findSummary(warehouse, project, id),
      ]);
      if (!session) throw notFound('loop', id);
      const { status, started_at, ended_at } = session;
      return {
        ...loop,
        loop_id: id,
        status,
        started_at: trimTime(started_at),
        ended_at: ended_at && trimTime(ended_at),
      };
    },
  );
}
