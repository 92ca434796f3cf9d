import { join } from 'node:path';
import type { Warehouse } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { cached, type Server, until } from '../../rig/index.ts';
import { cpuSeconds, type Env, readMetric, startTrimtab } from '../processes.ts';
import { ms, percentile, type Row } from '../rows.ts';
import { inChunks, type Run } from '../workload.ts';

export const TRAJECTORIES = 100_000;
const TARGET_MS = 50;
const WARMING_MS = 5000;
const PATIENCE_MS = 3_600_000;

/** Runs `trimtab up` on a data folder for as long as `use` takes. */
export async function withServer<T>(data: string, env: Env, use: (server: Server) => Promise<T>): Promise<T> {
  const TRIMTAB_EMBEDDINGS_CACHE = await cached('models', async () => {});
  const server = await startTrimtab(['up'], { TRIMTAB_DATA: data, TRIMTAB_EMBEDDINGS_CACHE, ...env });
  return use(server).finally(() => server.stop());
}

export async function withWarehouse<T>(data: string, use: (warehouse: Warehouse) => Promise<T>): Promise<T> {
  const warehouse = await openEmbeddedWarehouse({ path: join(data, 'warehouse') });
  return use(warehouse).finally(() => warehouse.close());
}

export async function post<T>({ url }: Server, path: string, body: string | object): Promise<T> {
  const response = await fetch(url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return response.json() as Promise<T>;
}

export async function send(server: Server, runs: readonly Run[]): Promise<void> {
  for (const lines of inChunks(runs.flat(), 2000)) await post(server, '/v1/events', lines.join('\n'));
}

export function untilCounted(server: Server, metric: string, label: string, count: number): Promise<unknown> {
  return until(metric, async () => (await readMetric(server, metric, label)) >= count, PATIENCE_MS);
}

/** Times each query once, over HTTP, after a few others have run for long enough to load what a search keeps. */
export async function timeQueries(
  server: Server,
  measure: string,
  path: string,
  bodies: readonly object[],
): Promise<Row> {
  const warming = 10;
  const times: number[] = [];
  const health: number[] = [];
  const began = performance.now();
  await post(server, path, bodies[0] ?? {});
  const first = performance.now() - began;
  while (performance.now() - began < WARMING_MS)
    for (const body of bodies.slice(0, warming)) await post(server, path, body);
  const cpuBefore = cpuSeconds(server);
  for (const body of bodies.slice(warming)) {
    const start = performance.now();
    await post(server, path, body);
    const middle = performance.now();
    await (await fetch(`${server.url}/healthz`)).text();
    times.push(middle - start);
    health.push(performance.now() - middle);
  }
  const cpuMs = (1000 * (cpuSeconds(server) - cpuBefore)) / times.length;
  const p95 = percentile(times, 0.95);
  return {
    measure: `${measure}, p95 of ${times.length}`,
    ours: `${ms(p95)} (p50 ${ms(percentile(times, 0.5))}; the first ${ms(first)}; server CPU ${ms(cpuMs)} each)`,
    baseline: `GET /healthz: ${ms(percentile(health, 0.95))}`,
    result: '',
    target: `≤ ${TARGET_MS} ms`,
    met: p95 <= TARGET_MS,
  };
}
