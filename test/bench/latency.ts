import { setTimeout as sleep } from 'node:timers/promises';
import { type Event, parseEvent } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import type { StoredRecord } from '@trimtab/log';
import { until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { BIN, startPeer, startTrimtab } from './processes.ts';
import { latencies, type Row } from './rows.ts';
import { toolCalls } from './workload.ts';

const EVENTS_PER_SECOND = 200;
const SESSIONS = 50;
const EVENTS_PER_ROUND = 1000;
const WARM_ROUNDS = 2;
const ROUNDS = 3;

// Every observer is on, and Resources answers every call, so that each event has an assessment to time.
const OBSERVERS = [
  { use: 'resources', trigger: { on_every_call: true } },
  ...['stall', 'error-cascade', 'drift', 'pace', 'context-window'].map((use) => ({ use })),
];
/** Those that release 0.1.0 does not have. */
const NEWER_OBSERVERS = [{ use: 'verification' }, { use: 'delegation' }];

type Space = Awaited<ReturnType<Cluster['namespaceWith']>>;

/** Gives a function that sends one round of events and gives their latencies. `answered` names the calls that came back. */
async function prober(
  { log, codec }: Space,
  answered: (records: readonly StoredRecord[]) => Promise<string[]>,
) {
  const calls = toolCalls();
  const sentAtMs = new Map<string, number>();
  let taken: number[] = [];
  let sent = 0;
  await log.consume({
    topics: ['assessments'],
    start: 'latest',
    async onBatch({ records }) {
      const now = performance.now();
      for (const call of await answered(records)) taken.push(now - (sentAtMs.get(call) as number));
      return undefined;
    },
  });

  function nextEvent(): Event {
    const [session, index] = [sent % SESSIONS, Math.floor(sent / SESSIONS) + 1];
    const call = calls[(session * 1000 + index) % calls.length];
    sent++;
    return parseEvent(
      { ...call, session_id: `s${session}`, iteration: index },
      { eventId: () => `s${session}#${index}` },
    );
  }

  return async function round(): Promise<number[]> {
    taken = [];
    const start = performance.now();
    const appends: Promise<void>[] = [];
    for (let index = 0; index < EVENTS_PER_ROUND; index++) {
      await sleep(start + (index * 1000) / EVENTS_PER_SECOND - performance.now());
      const event = nextEvent();
      const records = await codec.encode([event]);
      sentAtMs.set(event.event_id, performance.now());
      appends.push(log.append('events', records));
    }
    await Promise.all(appends);
    await until('every answer', () => taken.length >= EVENTS_PER_ROUND);
    return taken;
  };
}

interface Side {
  readonly worker: { stop(): Promise<unknown> };
  readonly space: Space;
  round(): Promise<number[]>;
}

export async function observerSide(cluster: Cluster, bin = BIN): Promise<Side> {
  const space = await cluster.namespaceWith([], 1, bin);
  const assessments = createAssessmentCodec(space.log.schemas);
  const observers = bin === BIN ? [...OBSERVERS, ...NEWER_OBSERVERS] : OBSERVERS;
  const env = { ...space.env, TRIMTAB_OBSERVERS: JSON.stringify(observers) };
  const worker = await startTrimtab(['run', 'observer'], env, bin);
  const round = await prober(space, async (records) =>
    (await assessments.decode(records)).accepted
      .filter(({ value }) => value.observer_name === 'Resources')
      .map(({ value }) => `${value.session_id}#${value.call_index}`),
  );
  return { space, worker, round };
}

async function echoSide(cluster: Cluster): Promise<Side> {
  const space = await cluster.namespaceWith([], 1);
  const topics = [`${space.namespace}.events`, `${space.namespace}.assessments`];
  const worker = await startPeer('echo', [cluster.kafka.url, ...topics], 'ready');
  const round = await prober(space, async (records) =>
    (await space.codec.decode(records)).accepted.map(({ value }) => value.event_id),
  );
  return { space, worker, round };
}

/** Each side's latencies. They take turns, so that a noisy moment falls on all. */
export async function probe(sides: readonly Side[], rounds = ROUNDS): Promise<number[][]> {
  const taken = sides.map((): number[] => []);
  for (let round = -WARM_ROUNDS; round < rounds; round++) {
    for (const [at, side] of sides.entries()) {
      const latest = await side.round();
      if (round >= 0) taken[at]?.push(...latest);
    }
  }
  await Promise.all(sides.flatMap(({ worker, space }) => [worker.stop(), space.log.close()]));
  return taken;
}

export async function measureLatency(cluster: Cluster): Promise<Row[]> {
  const [ours = [], echoed = []] = await probe([await observerSide(cluster), await echoSide(cluster)]);
  return latencies('Event produced to assessment consumed', ours, echoed, 'kafkajs echo', 2);
}
