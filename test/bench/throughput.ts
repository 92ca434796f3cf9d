import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@clickhouse/client';
import { Redis } from 'ioredis';
import { type Server, stopAll, until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { cpuSeconds, type Env, readMetric, residentBytes, startPeer, startTrimtab } from './processes.ts';
import { median, memoryRow, percent, percentile, perSecond, type Row, times } from './rows.ts';
import { interleaved } from './workload.ts';

const EVENTS = 400_000;
/** Events left out of the rate, for the baseline too, while the JIT warms up. */
const WARM_UP = 100_000;
const POLL_MS = 200;
const WORKER_BYTES = 400e6;

const READ = {
  observer: (worker: Server) => readMetric(worker, 'trimtab_observer_records_total'),
  sink: (worker: Server) => readMetric(worker, 'trimtab_sink_records_total', 'topic="events"'),
};

/** Runs one worker through a backlog. */
export async function drain(name: keyof typeof READ, env: Env, total: number, bin?: string) {
  const worker = await startTrimtab(['run', name], env, bin);
  const samples: { count: number; atMs: number; cpu: number }[] = [];
  for (let count = 0; count < total; await sleep(POLL_MS)) {
    count = await READ[name](worker);
    if (count >= WARM_UP) samples.push({ count, atMs: performance.now(), cpu: cpuSeconds(worker) });
  }
  const peakBytes = residentBytes(worker, 'VmHWM');
  await worker.kill('SIGTERM');
  await worker.stop();
  const [first, last] = [samples[0], samples.at(-1)] as [(typeof samples)[0], (typeof samples)[0]];
  const events = last.count - first.count;
  return {
    rate: (events / (last.atMs - first.atMs)) * 1000,
    cpuMicros: ((last.cpu - first.cpu) / events) * 1e6,
    peakBytes,
  };
}

async function decodeOnlyRate({ kafka }: Cluster, namespace: string): Promise<number> {
  const peer = await startPeer(
    'decode-only',
    [kafka.url, `${namespace}.events`, String(EVENTS), String(WARM_UP)],
    'rate',
  );
  const rate = Number(/rate (\S+)/.exec(peer.output())?.[1]);
  await peer.stop();
  return rate;
}

async function redisBytesPerSession({ redis }: Cluster, namespace: string): Promise<Row> {
  const client = new Redis(redis.url);
  const keys = (await client.keys(`${namespace}:*:state`)).slice(0, 5000);
  const usage = async (key: string) => Number(await client.memory('USAGE', key));
  const sizes = await Promise.all(
    keys.map(async (key) => (await usage(key)) + (await usage(key.replace(/state$/, 'ids')))),
  );
  client.disconnect();
  const kb = (bytes: number) => `${(bytes / 1000).toFixed(1)} KB`;
  return {
    measure: 'A session in Redis, median (p99)',
    ours: `${kb(median(sizes))} (${kb(percentile(sizes, 0.99))})`,
    baseline: '',
    result: '',
    target: '< 4 KB',
    met: median(sizes) < 4000,
  };
}

async function warehouseBytes({ clickhouse }: Cluster, namespace: string): Promise<number> {
  const client = createClient({ url: clickhouse.url });
  const query = 'SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND database = {namespace:String}';
  const bytes = Number(
    await (await client.query({ query, query_params: { namespace }, format: 'TabSeparated' })).text(),
  );
  await client.close();
  return bytes;
}

export async function measureThroughput(cluster: Cluster): Promise<Row[]> {
  const { namespace, env, log, bytes } = await cluster.namespaceWith(interleaved(1000, EVENTS), 2);
  await log.close();
  const floor = median([
    await decodeOnlyRate(cluster, namespace),
    await decodeOnlyRate(cluster, namespace),
    await decodeOnlyRate(cluster, namespace),
  ]);
  const [redisCpu, clickhouseCpu] = [cpuSeconds(cluster.redis), cpuSeconds(cluster.clickhouse)];
  // The sink goes first, so that it is timed on events alone.
  const sink = await drain('sink', env, EVENTS);
  const clickhouseMicros = ((cpuSeconds(cluster.clickhouse) - clickhouseCpu) / EVENTS) * 1e6;
  const observer = await drain('observer', env, EVENTS);
  const redisMicros = ((cpuSeconds(cluster.redis) - redisCpu) / EVENTS) * 1e6;
  const informs = { baseline: '', result: '', target: '' };
  const cpu = Object.entries({
    observer: observer.cpuMicros,
    Redis: redisMicros,
    sink: sink.cpuMicros,
    ClickHouse: clickhouseMicros,
  });
  return [
    {
      measure: 'One observer worker, 1,000 sessions at once',
      ours: perSecond(observer.rate),
      baseline: `kafkajs, decoding only: ${perSecond(floor)}`,
      result: percent(observer.rate / floor),
      target: '≥ 25%',
      met: observer.rate / floor >= 0.25,
    },
    {
      measure: 'One sink',
      ours: perSecond(sink.rate),
      baseline: `the observer: ${perSecond(observer.rate)}`,
      result: times(sink.rate / observer.rate),
      target: '≥ 1×',
      met: sink.rate >= observer.rate,
    },
    {
      measure: 'CPU for an event',
      ours: cpu.map(([name, micros]) => `${name} ${micros.toFixed(0)} µs`).join(', '),
      ...informs,
    },
    {
      measure: 'Disk for an event',
      ours: `Kafka ${Math.round(bytes / EVENTS)} B, ClickHouse ${Math.round((await warehouseBytes(cluster, namespace)) / EVENTS)} B`,
      ...informs,
    },
    await redisBytesPerSession(cluster, namespace),
  ];
}

export async function measureSharing(cluster: Cluster): Promise<Row[]> {
  const total = 200_000;
  const { env, log, append } = await cluster.namespaceWith([], 2);
  const workers = [
    await startTrimtab(['run', 'observer'], env),
    await startTrimtab(['run', 'observer'], env),
  ];
  const counts = () => Promise.all(workers.map(READ.observer));
  let round = 0;
  await until('both workers to have a partition', async () => {
    await append(interleaved(20, 20, `probe-${round++}`));
    return (await counts()).every((count) => count > 0);
  });
  await append(interleaved(1000, total));
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  await until('the workers to finish', async () => sum(await counts()) >= total + round * 20);
  const shares = (await counts()).map((count, _, all) => count / sum(all));
  await Promise.all([stopAll(workers), log.close()]);
  return [
    {
      measure: 'Two workers on two partitions',
      ours: shares.map(percent).join(' and '),
      baseline: '',
      result: '',
      target: 'even (45% to 55%)',
      met: Math.min(...shares) >= 0.45,
    },
  ];
}

export async function measureBacklog(cluster: Cluster): Promise<Row[]> {
  const total = 2_000_000;
  const { env, log } = await cluster.namespaceWith(interleaved(100_000, total), 12);
  await log.close();
  const rows: Row[] = [];
  for (const name of ['sink', 'observer'] as const) {
    const { peakBytes, rate } = await drain(name, env, total);
    const row = memoryRow(
      `Peak memory of the ${name}: 100,000 live sessions, 2 million events behind`,
      peakBytes,
      WORKER_BYTES,
    );
    rows.push({ ...row, ours: `${row.ours}, at ${perSecond(rate)}` });
  }
  return rows;
}
