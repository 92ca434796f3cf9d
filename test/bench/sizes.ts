import { createClient } from '@clickhouse/client';
import { Redis } from 'ioredis';
import { until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { type Env, startTrimtab } from './processes.ts';
import { median, percentile, type Row } from './rows.ts';

const SAMPLE = 5000;
const HOUR_MS = 3_600_000;

function sizeRow(measure: string, sizes: readonly number[], limitBytes: number): Row {
  const bytes = (count: number) => `${count.toLocaleString('en-US')} B`;
  return {
    measure: `${measure}, median (p99)`,
    ours: `${bytes(median(sizes))} (${bytes(percentile(sizes, 0.99))})`,
    baseline: '',
    result: '',
    target: `< ${bytes(limitBytes)}`,
    met: median(sizes) < limitBytes,
  };
}

/** What Redis holds for sessions that have ended, before and after an api finds that an hour has passed. */
export async function measureSessionSizes({ redis }: Cluster, namespace: string, env: Env): Promise<Row[]> {
  const client = new Redis(redis.url);
  const lists = `${namespace}:timers:endings:*`;
  const keys: string[] = [];
  for (const list of await client.keys(lists)) {
    const members = await client.zrange(list, '0', '-1');
    await Promise.all(members.map((member) => client.zincrby(list, -HOUR_MS, member)));
    for (const [project, id] of members.map((member) => JSON.parse(member)))
      keys.push(`${namespace}:{${project.length}:${project}:${id}}`);
  }
  const usage = async (key: string) => Number(await client.memory('USAGE', key));
  const sizes = () =>
    Promise.all(
      keys.slice(0, SAMPLE).map(async (key) => (await usage(`${key}:state`)) + (await usage(`${key}:ids`))),
    );
  const before = await sizes();
  const api = await startTrimtab(['run', 'api'], env);
  await until('the sessions to retire', async () => (await client.keys(lists)).length === 0);
  await api.stop();
  const after = await sizes();
  client.disconnect();
  return [
    sizeRow('A session in Redis at its end', before, 4000),
    sizeRow('The same an hour later', after, 300),
  ];
}

export async function warehouseBytes({ clickhouse }: Cluster, namespace: string): Promise<number> {
  const client = createClient({ url: clickhouse.url });
  const query = 'SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND database = {namespace:String}';
  const bytes = Number(
    await (await client.query({ query, query_params: { namespace }, format: 'TabSeparated' })).text(),
  );
  await client.close();
  return bytes;
}
