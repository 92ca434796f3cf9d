import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { EVENT_SCHEMA } from '@trimtab/events';
import avsc from 'avsc';
import type { Cluster } from './cluster.ts';
import { drain } from './drain.ts';
import { observerSide, probe } from './latency.ts';
import { BIN, type Env } from './processes.ts';
import { latencies, median, perSecond, type Row, times } from './rows.ts';
import { inChunks, interleaved } from './workload.ts';

const EVENTS = 400_000;
const RATE_ROUNDS = 3;
const LATENCY_ROUNDS = 8;
const TOLERANCE = 0.1;
const WORKERS = ['sink', 'observer'] as const;

/** In that build's own schema, since reading another version costs more. */
async function backlogFor(cluster: Cluster, bin: string): Promise<Env> {
  const { env, log, codec } = await cluster.namespaceWith([], 2, bin);
  const schema = readFileSync(join(dirname(bin), '../schemas/avro/event.avsc'), 'utf8');
  const [ours, theirs] = [EVENT_SCHEMA, JSON.parse(schema)].map((one) => avsc.Type.forSchema(one));
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(await log.schemas.register('events', schema), 1);
  const rewritten = (value: Buffer) =>
    Buffer.concat([prefix, theirs?.toBuffer(ours?.fromBuffer(value.subarray(prefix.length))) as Buffer]);
  for (const chunk of inChunks(interleaved(1000, EVENTS), 5000)) {
    const records = await codec.encode(chunk);
    await log.append(
      'events',
      records.map(({ key, value }) => ({ key, value: rewritten(value) })),
    );
  }
  await log.close();
  return env;
}

/** The Kafka workers of this build against those of the build whose `dist/trimtab.js` BENCH_RELEASE names. */
export async function measureAgainstRelease(cluster: Cluster): Promise<Row[]> {
  const bins = [BIN, resolve(process.env.BENCH_RELEASE as string)];
  const sides = [await observerSide(cluster, bins[0]), await observerSide(cluster, bins[1])];
  const [ours = [], theirs = []] = await probe(sides, LATENCY_ROUNDS);

  const rates = bins.map((bin) => ({ bin, sink: [] as number[], observer: [] as number[] }));
  for (let round = 0; round < RATE_ROUNDS; round++) {
    for (const side of round % 2 ? rates.toReversed() : rates) {
      const env = await backlogFor(cluster, side.bin);
      for (const name of WORKERS) side[name].push((await drain(name, env, EVENTS, side.bin)).rate);
    }
  }
  const spelled = (own: number[]) =>
    `${perSecond(median(own))} (${perSecond(Math.min(...own))} to ${perSecond(Math.max(...own))})`;
  return [
    ...latencies('Event produced to assessment consumed', ours, theirs, 'the release', 1 + TOLERANCE),
    ...WORKERS.map((name) => {
      const [now = [], then = []] = rates.map((side) => side[name]);
      const ratio = median(now) / median(then);
      return {
        measure: `One ${name} worker`,
        ours: spelled(now),
        baseline: `the release: ${spelled(then)}`,
        result: times(ratio),
        target: `≥ ${1 - TOLERANCE}×`,
        met: ratio >= 1 - TOLERANCE,
      };
    }),
  ];
}
