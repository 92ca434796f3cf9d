import { join } from 'node:path';
import { migrate } from '@trimtab/warehouse';
import { openServerWarehouse } from '@trimtab/warehouse/server';
import fastify from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { afterAll, expect, test } from 'vitest';
import { seedCalls } from '../../../../../test/e2e/analytics-seed.ts';
import { ROOT, uniqueNamespace, useServers } from '../../../../../test/rig/index.ts';
import { overviewRoutes } from '../overview/index.ts';
import { sessionRoutes } from '../sessions/index.ts';
import { aggregationRoutes } from './index.ts';

const CALLS = Number(process.env.SEED_CALLS ?? 10_000_000);

let started;
let rowsRead = 0;

afterAll(async () => {
  const { warehouse, namespace } = (await started?.catch(() => {})) ?? {};
  await warehouse?.command('DROP DATABASE {namespace:Identifier} SYNC', { namespace });
  await warehouse?.close();
});

/** The routes alone, on a server, which unlike ClickHouse in process says how many rows a query read. */
async function start(url) {
  const namespace = uniqueNamespace();
  const onQuery = (cost) => {
    rowsRead += cost.rowsRead;
  };
  const warehouse = await openServerWarehouse({ url, namespace, onQuery });
  await migrate(warehouse, join(ROOT, 'schemas', 'clickhouse'));
  const seeded = (await seedCalls(warehouse, CALLS))[50];
  const app = fastify().setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  const context = { warehouse, state: { load: async () => [] }, settled: async () => {} };
  app.decorateRequest('project', 'default');
  for (const routes of [sessionRoutes, aggregationRoutes, overviewRoutes]) routes(app, context);
  return { app, seeded, warehouse, namespace };
}

const totals = (call_count) => ({ totals: { call_count, tokens_in: call_count * 1000 } });

test.for([
  ['/trajectory-api/workflows/SLUG', { ...totals(200), status: 'complete' }],
  ['/trajectory-api/context-stats?workflow=SLUG', { summary: { total_calls: 200, avg_utilization: 12.5 } }],
  ['/trajectory-api/traces/TRACE', totals(100)],
  ['/trajectory-api/loops/SESSION', totals(50)],
  ['/v1/sessions/SESSION', { llm_call_count: 50, assessment_count: 5 }],
  ['/v1/sessions/SESSION/events', { items: { length: 100 } }],
  ['/v1/sessions/SESSION/assessments', { items: { length: 5 } }],
  ['/v1/sessions?limit=5', { items: { 0: { task: `Task ${CALLS / 100 - 1}` }, length: 5 } }],
])(
  `%s reads fewer rows than a hundredth of ${CALLS} stored calls`,
  { timeout: 1_200_000 },
  async ([route, answer], ctx) => {
    started ??= start((await useServers(ctx, 'clickhouse')).clickhouse);
    const { app, seeded } = await started;
    const url = route
      .replace('SLUG', seeded.slug)
      .replace('TRACE', seeded.trace_id)
      .replace('SESSION', seeded.session_id);
    rowsRead = 0;
    const body = (await app.inject(url)).json();
    await ctx.annotate(`${rowsRead} rows read, of ${CALLS} calls`);
    expect({ ...body, items: body.items && { ...body.items, length: body.items.length } }).toMatchObject(
      answer,
    );
    expect(rowsRead).toBeGreaterThan(100);
    expect(rowsRead).toBeLessThan(CALLS / 100);
  },
);

test(`the overview of all ${CALLS} stored calls reads fewer rows than a tenth of them`, {
  timeout: 1_200_000,
}, async (ctx) => {
  started ??= start((await useServers(ctx, 'clickhouse')).clickhouse);
  const { app } = await started;
  rowsRead = 0;
  const { total, groups } = (await app.inject('/v1/overview')).json();
  await ctx.annotate(`${rowsRead} rows read, of ${CALLS} calls`);
  expect(total).toMatchObject({ runs: CALLS / 100, alarmed: CALLS / 1000, calls_per_run: 50 });
  expect(groups).toHaveLength(7);
  expect(rowsRead).toBeLessThan(CALLS / 10);
});
