import { setTimeout as sleep } from 'node:timers/promises';
import { openServerWarehouse } from '@trimtab/warehouse/server';
import { type Seeded, seedCalls } from '../e2e/analytics-seed.ts';
import { until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { startTrimtab } from './processes.ts';
import { ms, percentile, type Row, times } from './rows.ts';

const ROUNDS = 2;

const ROUTES: Record<string, (seeded: Seeded) => string> = {
  Workflow: ({ slug }) => `/trajectory-api/workflows/${slug}`,
  Trace: ({ trace_id }) => `/trajectory-api/traces/${trace_id}`,
  Session: ({ session_id }) => `/v1/sessions/${session_id}`,
  "Session's events": ({ session_id }) => `/v1/sessions/${session_id}/events`,
  'Session list': () => '/v1/sessions',
};

const SUMMARY_REQUESTS = 21;
/** Both cover every call. */
const SUMMARIES = { Overview: '/v1/overview', Report: '/v1/report?since_days=3650' };

async function timeGet(url: string): Promise<number> {
  const start = performance.now();
  const response = await fetch(url);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return performance.now() - start;
}

async function serverWith(cluster: Cluster, calls: number) {
  const { namespace, env, log } = await cluster.namespaceWith([], 1);
  await log.close();
  const warehouse = await openServerWarehouse({ url: cluster.clickhouse.url, namespace });
  const seeded = await seedCalls(warehouse, calls);
  await until('merges to end', async () => {
    await sleep(2000);
    return (await warehouse.query('SELECT 1 FROM system.merges')).length === 0;
  });
  await warehouse.close();
  return { seeded, api: await startTrimtab(['run', 'api'], env) };
}

export async function measureRoutes(cluster: Cluster): Promise<Row[]> {
  const sides = [await serverWith(cluster, 1e6), await serverWith(cluster, 1e7)];
  const rows: Row[] = [];
  for (const [name, pathOf] of Object.entries(ROUTES)) {
    const taken: number[][] = [[], []];
    for (let index = -20; index < ROUNDS * 100; index++) {
      for (const [side, { seeded, api }] of sides.entries()) {
        const elapsedMs = await timeGet(api.url + pathOf(seeded.at(index % seeded.length) as Seeded));
        if (index >= 0) taken[side]?.push(elapsedMs);
      }
    }
    const [small, large] = taken.map((all) => percentile(all, 0.95)) as [number, number];
    rows.push({
      measure: `${name} route on 10 million calls, p95`,
      ours: ms(large),
      baseline: `on 1 million: ${ms(small)}`,
      result: times(large / small),
      target: '≤ 1.5×, < 50 ms',
      met: large / small <= 1.5 && large < 50,
    });
  }
  for (const [name, path] of Object.entries(SUMMARIES)) {
    const taken: number[][] = [[], []];
    for (let index = -1; index < SUMMARY_REQUESTS; index++) {
      for (const [side, { api }] of sides.entries()) {
        const elapsedMs = await timeGet(api.url + path);
        if (index >= 0) taken[side]?.push(elapsedMs);
      }
    }
    const [small, large] = taken.map((all) => percentile(all, 0.95)) as [number, number];
    rows.push({
      measure: `${name} on 10 million calls, p95`,
      ours: ms(large),
      baseline: `on 1 million: ${ms(small)}`,
      result: times(large / small),
      target: '< 300 ms',
      met: large < 300,
    });
  }
  await Promise.all(sides.map(({ api }) => api.stop()));
  return rows;
}
