import { setTimeout as sleep } from 'node:timers/promises';
import { parseEvent } from '@trimtab/events';
import { Redis } from 'ioredis';
import { until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { readMetric, startTrimtab } from './processes.ts';
import { type Row, times } from './rows.ts';
import { inChunks } from './workload.ts';

const IDLE_MS = 30_000;

function* starts(count: number) {
  for (let at = 0; at < count; at++)
    yield parseEvent(
      { type: 'session_started', session_id: `s${at}`, task: 'Fix it', timestamp: Date.now() },
      { eventId: () => 'start' },
    );
}

/** Redis's own count of the time that it spends on the api's look for timers that are due. */
async function lookMicros(cluster: Cluster, sessions: number): Promise<number> {
  const { env, log, append, namespace } = await cluster.namespaceWith([], 2);
  const observer = await startTrimtab(['run', 'observer'], env);
  for (const chunk of inChunks(starts(sessions), 5000)) await append(chunk);
  await until(
    'the observer',
    async () => (await readMetric(observer, 'trimtab_observer_records_total')) >= sessions,
  );
  // It sets a batch's timers after it has counted the records.
  await observer.kill('SIGTERM');
  await Promise.all([observer.stop(), log.close()]);
  const redis = new Redis(cluster.redis.url);
  const timers = (await redis.zcard(`${namespace}:timers:0`)) + (await redis.zcard(`${namespace}:timers:1`));
  if (timers !== sessions) throw new Error(`${sessions} sessions have ${timers} timers`);
  const api = await startTrimtab(['run', 'api'], env);
  await redis.config('RESETSTAT');
  await sleep(IDLE_MS);
  const stats = await redis.info('commandstats');
  redis.disconnect();
  await api.stop();
  return Number(/zrangebyscore:.*?usec_per_call=([\d.]+)/.exec(stats)?.[1]);
}

export async function measureSilence(cluster: Cluster): Promise<Row[]> {
  const [few, many] = [await lookMicros(cluster, 100), await lookMicros(cluster, 100_000)];
  return [
    {
      measure: 'A look for silent sessions, with 100,000 open',
      ours: `${many.toFixed(0)} µs`,
      baseline: `with 100: ${few.toFixed(0)} µs`,
      result: times(many / few),
      target: 'the same (≤ 1.5×)',
      met: many / few <= 1.5,
    },
  ];
}
