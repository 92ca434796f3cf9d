import { type CallSource, callsOfSession, callsOfTrace, findSummary, overviewOf } from '@trimtab/history';
import { z } from 'zod';
import type { ApiContext, App } from '../../context.ts';
import { errorResponses, notFound } from '../../errors.ts';
import { idSchema, pageQuery } from '../sessions/paging.ts';
import { callsShape, pageOfCalls } from './calls.ts';
import { formatSchema, timeOf, timeSchema, totalsOf, trimTime } from './figures.ts';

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
    return { ...overview, totals: totalsOf(overview), calls: page?.calls, next_cursor: page?.next_cursor };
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
      const trace = await describe(callsOfTrace(project, id), query);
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
      const [loop, session] = await Promise.all([
        describe(callsOfSession({ project, session_id: id }), query),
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
