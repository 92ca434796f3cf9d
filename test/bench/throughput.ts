import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ServerProcess } from '../rig/index.ts';
import { fetchJars, KAFKA_VERSION } from '../rig/kafka.ts';
import type { Cluster } from './cluster.ts';
import { drain, drainAgain, WARM_UP } from './drain.ts';
import { cpuSeconds, type Env, peerPath, startPeer } from './processes.ts';
import { median, memoryRow, type Row, shareRow } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { measureSessionSizes, warehouseBytes } from './sizes.ts';
import { interleaved } from './workload.ts';

const EVENTS = 400_000;
/** Enough for most of the first 100,000 sessions to end, and others to take their place. */
const FLEET_EVENTS = 1_500_000;
/** As `trimtab migrate` makes the topics. */
const PARTITIONS = 12;
const WORKER_BYTES = 400e6;
const STALL_ALONE = {
  observers: [{ use: 'stall' }],
  lessons: { enabled: false },
  baseline: { enabled: false },
};
const INFORMS = { baseline: '', result: '', target: '' };

async function rateOf(peer: ServerProcess): Promise<number> {
  const rate = Number(/rate (\S+)/.exec(peer.output())?.[1]);
  await peer.stop();
  return rate;
}

async function decodeOnlyRate({ kafka }: Cluster, namespace: string): Promise<number> {
  const args = [kafka.url, `${namespace}.events`, String(EVENTS), String(WARM_UP)];
  return rateOf(await startPeer('decode-only', args, 'rate'));
}

async function streamsRate({ kafka }: Cluster, namespace: string): Promise<number> {
  const classPath = await fetchJars(`kafka-streams-${KAFKA_VERSION}`, [
    ['org.apache.kafka', 'kafka-streams', KAFKA_VERSION],
    ['org.apache.avro', 'avro', '1.12.0'],
  ]);
  const schema = join(ROOT, 'schemas', 'avro', 'event.avsc');
  const peer: ServerProcess = new ServerProcess('kafka-streams', () => ({
    command: 'java',
    args: [
      '-Xmx1g',
      '-XX:+UseParallelGC',
      '-cp',
      classPath,
      peerPath('RepeatRule.java'),
      kafka.url,
      namespace,
      schema,
      `${EVENTS}`,
      `${WARM_UP}`,
    ],
    ready: () => / alarms [1-9]/.test(peer.output()),
  }));
  return rateOf(await peer.start());
}

function stallAloneRate(env: Env): Promise<number> {
  return inScratchFolder(async (folder) => {
    const TRIMTAB_CONFIG = join(folder, 'trimtab.yaml');
    writeFileSync(TRIMTAB_CONFIG, JSON.stringify(STALL_ALONE));
    return (await drainAgain('observer', { ...env, TRIMTAB_CONFIG }, EVENTS)).rate;
  });
}

async function backlogOf(cluster: Cluster, sessions: number, events: number, partitions = PARTITIONS) {
  const made = await cluster.namespaceWith(interleaved(sessions, events), partitions);
  await made.log.close();
  return made;
}

/** One observer beside its peers. They take turns three times, since the machine's speed drifts. */
export async function measureThroughput(cluster: Cluster): Promise<Row[]> {
  const { namespace, env } = await backlogOf(cluster, 1000, EVENTS);
  const rates = {
    floor: [] as number[],
    streams: [] as number[],
    stall: [] as number[],
    all: [] as number[],
  };
  for (let round = 0; round < 3; round++) {
    rates.streams.push(await streamsRate(cluster, namespace));
    rates.stall.push(await stallAloneRate(env));
    rates.floor.push(await decodeOnlyRate(cluster, namespace));
    rates.all.push((await drainAgain('observer', env, EVENTS)).rate);
  }
  return [
    shareRow(
      'One observer worker, 1,000 live sessions',
      median(rates.all),
      median(rates.floor),
      'kafkajs, decoding only',
      0.25,
    ),
    shareRow(
      'The same with Stall alone',
      median(rates.stall),
      median(rates.streams),
      'Kafka Streams, one rule',
      0.7,
    ),
    ...(await measureSessionSizes(cluster, namespace, env)),
  ];
}

/** Each worker with 100,000 live sessions, between two runs with 1,000. */
export async function measureFleet(cluster: Cluster): Promise<Row[]> {
  const few = await backlogOf(cluster, 1000, EVENTS);
  const many = await backlogOf(cluster, 100_000, FLEET_EVENTS);
  const crowded = await backlogOf(cluster, 100_000, EVENTS, 1);
  const rows: Row[] = [];
  // The sink goes first, so that it is timed on events alone.
  for (const [name, store, storeName] of [
    ['sink', cluster.clickhouse, 'ClickHouse'],
    ['observer', cluster.redis, 'Redis'],
  ] as const) {
    const before = await drain(name, few.env, EVENTS);
    const storeCpu = cpuSeconds(store);
    const { rate, cpuMicros, peakBytes } = await drain(name, many.env, FLEET_EVENTS);
    const storeMicros = ((cpuSeconds(store) - storeCpu) / FLEET_EVENTS) * 1e6;
    const baseline = (before.rate + (await drainAgain(name, few.env, EVENTS)).rate) / 2;
    const unbatched = await drain(name, crowded.env, EVENTS);
    rows.push(
      shareRow(`One ${name}, 100,000 live sessions`, rate, baseline, 'with 1,000', 0.7),
      memoryRow('Its peak memory', peakBytes, WORKER_BYTES),
      {
        measure: 'CPU for an event',
        ours: `${name} ${cpuMicros.toFixed(0)} µs, ${storeName} ${storeMicros.toFixed(0)} µs`,
        ...INFORMS,
      },
      shareRow('The same sessions on one partition', unbatched.rate, baseline, 'with 1,000'),
    );
  }
  const each = (bytes: number) => `${Math.round(bytes / FLEET_EVENTS)} B`;
  const stored = await warehouseBytes(cluster, many.namespace);
  return [
    ...rows,
    {
      measure: 'Disk for an event',
      ours: `Kafka ${each(many.bytes)}, ClickHouse ${each(stored)}`,
      ...INFORMS,
    },
  ];
}
