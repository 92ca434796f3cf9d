import { join } from 'node:path';
import { openKafkaLog } from '@trimtab/log/kafka';
import kafkajs from 'kafkajs';
import {
  answers,
  freePort,
  HOST,
  ROOT,
  runTool,
  type Server,
  startClickHouse,
  startKafka,
  startReceiver,
  startRedis,
  startRegistry,
  startServer,
  until,
} from '../../rig/index.ts';

export type Role = 'observer' | 'sink';
export type Stack = Awaited<ReturnType<typeof startStack>>;

export const BIN = join(ROOT, 'dist', 'trimtab.js');
export const NAMESPACE = 'faults';
const OBSERVERS = [
  'resources',
  'stall',
  'error-cascade',
  'drift',
  'pace',
  'context-window',
  'verification',
  'delegation',
  join(ROOT, 'test/faults/misbehaving-observer.mjs'),
];

/** Three brokers, the other stores, an api, a notifier, two observers and two sinks, all as processes. `owned` gets each one. */
export async function startStack(owned: { stop(): Promise<unknown> }[]) {
  const own = async <T extends { stop(): Promise<unknown> }>(starting: Promise<T>) => {
    const started = await starting;
    owned.push(started);
    return started;
  };
  const starting = [
    own(startKafka({ brokers: 3, properties: { 'leader.imbalance.check.interval.seconds': 1 } })),
    own(startRegistry()),
    own(startRedis()),
    own(startClickHouse()),
  ] as const;
  await Promise.allSettled(starting);
  const [kafka, registry, redis, clickhouse] = await Promise.all(starting);
  const receiver = await own(startReceiver());
  const env = {
    TRIMTAB_KAFKA_BROKERS: kafka.url,
    TRIMTAB_SCHEMA_REGISTRY_URL: registry.url,
    TRIMTAB_REDIS_URL: redis.url,
    TRIMTAB_CLICKHOUSE_URL: clickhouse.url,
    TRIMTAB_NAMESPACE: NAMESPACE,
    TRIMTAB_KAFKA_PARTITIONS: '6',
    // Shorter than the default, so that more faults fit in a run.
    TRIMTAB_KAFKA_SESSION_TIMEOUT_MS: '4000',
    TRIMTAB_EMBEDDINGS_PROVIDER: 'none',
    TRIMTAB_NOTIFY: JSON.stringify([{ name: 'pager', url: receiver.url, secret: receiver.secret }]),
    // No session may fall silent, since the checker knows only the events that the agents sent.
    TRIMTAB_SILENCE_SECONDS: '86400',
    TRIMTAB_OBSERVERS: JSON.stringify(OBSERVERS.map((use) => ({ use }))),
  };
  const trimtab = (...args: string[]) =>
    runTool(
      'env',
      [...Object.entries(env).map((pair) => pair.join('=')), process.execPath, BIN, ...args],
      redis.folder,
    );

  async function run(worker: Role | 'api' | 'notifier', moreEnv = {}): Promise<Server> {
    const port = await freePort();
    const url = `http://${HOST}:${port}`;
    const args = [BIN, 'run', worker, '--port', String(port)];
    return own(
      startServer(worker, url, () => ({
        command: process.execPath,
        args,
        env: { ...env, ...moreEnv },
        ready: () => answers(`${url}/healthz`),
      })),
    );
  }

  await trimtab('migrate');
  const [api, ...workers] = await Promise.all([
    run('api'),
    run('observer'),
    run('observer'),
    run('sink'),
    run('sink'),
    run('notifier'),
  ]);
  // A receiver is told only of what comes after the notifier's first start.
  for (const { name, url } of workers) await until(`a ${name} to be ready`, () => answers(`${url}/readyz`));
  const brokers = kafka.url.split(',');
  const log = openKafkaLog({ brokers, schemaRegistryUrl: registry.url, namespace: NAMESPACE });
  const client = new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, retry: { retries: 10 } });
  owned.push({ stop: () => log.close() });

  /** How many records of a topic a group has yet to commit. */
  async function lag(
    group: Role | 'notifier.pager',
    topic: 'events' | 'assessments' = 'events',
  ): Promise<number> {
    const positions = await log.positions(group, topic);
    return (await log.spans(topic)).reduce(
      (sum, { partition, end }) => sum + end - (positions.get(partition) ?? 0),
      0,
    );
  }

  return { kafka, registry, redis, clickhouse, receiver, api, workers, client, env, trimtab, run, lag };
}
