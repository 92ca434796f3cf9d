import { rejects, strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import {
  answers,
  HOST,
  type Receiver,
  runTool,
  type Server,
  type ServerProcess,
  until,
} from '../../rig/index.ts';
import type { Random } from '../random.ts';
import type { Load } from './load.ts';
import { startRelay } from './relay.ts';
import { BIN, NAMESPACE, type Role, type Stack } from './stack.ts';

export interface Scene {
  readonly stack: Stack;
  readonly load: Load;
  readonly random: Random;
}

/** Strikes, waits for a sign that it met work under way, and mends. Gives that sign, and throws without one. */
type Fault = (scene: Scene) => Promise<string>;

const TOPIC = `${NAMESPACE}.events`;

const running = ({ stack }: Scene, role: Role | 'notifier') =>
  stack.workers.filter((worker) => worker.name === role && worker.isRunning);

async function recordsHandled({ url, name }: Server): Promise<number> {
  const metrics = await fetch(`${url}/metrics`).then(
    (response) => response.text(),
    () => '',
  );
  return [...metrics.matchAll(new RegExp(`^trimtab_${name}_records_total\\S* (\\d+)`, 'gm'))].reduce(
    (sum, [, count]) => sum + Number(count),
    0,
  );
}

/** Resolves just after the worker has handled another batch. */
async function seenWorking(worker: Server): Promise<void> {
  const before = await recordsHandled(worker);
  await until(`a ${worker.name} to work`, async () => (await recordsHandled(worker)) > before);
}

/** Waits until every process is ready and every worker is handling records. */
export async function allWorking(scene: Scene): Promise<void> {
  const workers = [...running(scene, 'observer'), ...running(scene, 'sink')];
  for (const { name, url } of [scene.stack.api, ...workers])
    await until(`a ${name} to be ready`, () => answers(`${url}/readyz`));
  await Promise.all(workers.map(seenWorking));
}

/** Gives a function that waits until one of the processes logs the text, from now on. */
function watchFor(text: string, processes: readonly ServerProcess[]): () => Promise<string> {
  const lengths = processes.map((process) => process.output().length);
  const logged = () => processes.find((process, index) => process.output().includes(text, lengths[index]));
  return async () => `${(await until(`"${text}" in a log`, logged)).name} logged "${text}"`;
}

async function busyWorker(scene: Scene, role: Role): Promise<Server> {
  const worker = scene.random.pick(running(scene, role));
  await seenWorking(worker);
  return worker;
}

/** Until its session ends, nobody reads a lost worker's partitions, so what it had not committed stays in sight. */
async function uncommitted({ stack }: Scene, role: Role): Promise<string> {
  return `${await until('uncommitted records', () => stack.lag(role))} records were uncommitted`;
}

async function withAdmin<T>(
  { client }: Stack,
  work: (admin: ReturnType<Stack['client']['admin']>) => Promise<T>,
): Promise<T> {
  const admin = client.admin();
  await admin.connect();
  return work(admin).finally(() => admin.disconnect());
}

/** Gives nothing while the brokers cannot say. */
const partitionsOf = (stack: Stack) =>
  withAdmin(
    stack,
    async (admin) => (await admin.fetchTopicMetadata({ topics: [TOPIC] })).topics[0]?.partitions ?? [],
  ).catch(() => []);

const allInSync = (stack: Stack) =>
  until('every replica to be in sync', async () => {
    const partitions = await partitionsOf(stack);
    return partitions.length > 0 && partitions.every(({ isr }) => isr.length === 3) ? partitions : undefined;
  });

const redis = ({ stack }: Scene, command: string) =>
  runTool('redis-cli', ['-h', HOST, '-p', new URL(stack.redis.url).port, command]);

/** Waits until the worker has lost its place in the group, and the others have gone on. */
async function deposed(scene: Scene, worker: Server): Promise<void> {
  const others = running(scene, worker.name as Role).filter((other) => other !== worker);
  await withAdmin(scene.stack, (admin) =>
    until(`a ${worker.name} to be deposed`, async () => {
      const [group] = (await admin.describeGroups([`${NAMESPACE}.${worker.name}`])).groups;
      return group?.state === 'Stable' && group.members.length <= others.length;
    }),
  );
  await Promise.all(others.map(seenWorking));
}

const kill =
  (role: Role): Fault =>
  async (scene) => {
    const worker = await busyWorker(scene, role);
    await worker.kill();
    const sign = await uncommitted(scene, role);
    await worker.start();
    return sign;
  };

const pause =
  (role: Role): Fault =>
  async (scene) => {
    const worker = await busyWorker(scene, role);
    worker.pause();
    const sign = await uncommitted(scene, role);
    await deposed(scene, worker);
    worker.resume();
    return `${sign}, and it woke after its partitions had moved`;
  };

const replace =
  (role: Role): Fault =>
  async (scene) => {
    const old = await busyWorker(scene, role);
    const added = await scene.stack.run(role);
    scene.stack.workers.push(added);
    await seenWorking(added);
    await seenWorking(old);
    strictEqual(await old.kill('SIGTERM'), 0, `a ${role} did not drain on SIGTERM`);
    return 'a third worker took a share, and a busy one drained on SIGTERM';
  };

/** A store's outage must not stop intake. */
async function keepsAccepting({ load }: Scene): Promise<void> {
  const before = load.acknowledged.length;
  await until('intake to go on', () => load.acknowledged.length > before + 200);
}

/** Makes the receiver answer so from now on, and resolves once a message has met that. */
async function receiverAnswers({ stack: { receiver } }: Scene, reply: Receiver['reply']): Promise<void> {
  const before = receiver.requests.length;
  receiver.reply = reply;
  await until('a message to the receiver', () => receiver.requests.length > before);
}

export const FAULTS = {
  'kill -9 an observer': kill('observer'),
  'kill -9 a sink': kill('sink'),
  'pause an observer': pause('observer'),
  'pause a sink': pause('sink'),
  'add and remove an observer': replace('observer'),
  'add and remove a sink': replace('sink'),

  async 'kill -9 the notifier'(scene) {
    const notifier = scene.random.pick(running(scene, 'notifier'));
    await receiverAnswers(scene, 'hang');
    await notifier.kill();
    scene.stack.receiver.reply = 200;
    await notifier.start();
    return 'a message was on its way, and was never taken';
  },

  async 'replace the notifier while its receiver is down'(scene) {
    const old = scene.random.pick(running(scene, 'notifier'));
    await receiverAnswers(scene, 503);
    const added = await scene.stack.run('notifier');
    scene.stack.workers.push(added);
    await until('the new notifier to try', () => added.output().includes('cannot deliver'));
    strictEqual(await old.kill('SIGTERM'), 0, 'a notifier did not drain on SIGTERM');
    await receiverAnswers(scene, 200);
    return 'a notifier that was retrying gave up some partitions, and then drained on SIGTERM';
  },

  async 'kill -9 the api'(scene) {
    await keepsAccepting(scene);
    await scene.stack.api.restart();
    await keepsAccepting(scene);
    return 'agents were posting before and after';
  },

  async 'kill -9 a broker'(scene) {
    const { leader } = scene.random.pick(await allInSync(scene.stack));
    const broker = scene.stack.kafka.nodes[leader] as ServerProcess;
    const noticed = watchFor('Kafka is unavailable', running(scene, 'observer'));
    await broker.kill();
    const sign = await noticed();
    await keepsAccepting(scene);
    await broker.start();
    await allInSync(scene.stack);
    return sign;
  },

  async 'kill -9 every broker'({ stack, load }) {
    const before = load.refusals;
    await Promise.all(stack.kafka.nodes.map((broker) => broker.kill()));
    await until('intake to answer 503', () => load.refusals > before);
    await Promise.all(stack.kafka.nodes.map((broker) => broker.start()));
    await allInSync(stack);
    return 'intake answered 503 with Retry-After';
  },

  async 'move every leader'(scene) {
    const before = await allInSync(scene.stack);
    const acknowledged = scene.load.acknowledged.length;
    const partitionAssignment = before.map(({ partitionId, leader }) => ({
      partition: partitionId,
      replicas: [1, 2, 3].map((step) => (leader + step) % 3),
    }));
    await withAdmin(scene.stack, (admin) =>
      admin.alterPartitionReassignments({ topics: [{ topic: TOPIC, partitionAssignment }] }),
    );
    await until('the leaders to move', async () =>
      (await allInSync(scene.stack)).every(
        ({ partitionId, leader }) => before.find((old) => old.partitionId === partitionId)?.leader !== leader,
      ),
    );
    // Nothing is logged: a producer finds the new leader at once, and a follower goes on serving fetches.
    await keepsAccepting(scene);
    return `${scene.load.acknowledged.length - acknowledged} events were acknowledged across the move`;
  },

  async 'restart Redis from an old snapshot'(scene) {
    await redis(scene, 'SAVE');
    await keepsAccepting(scene);
    await busyWorker(scene, 'observer');
    const noticed = watchFor('folding it again', running(scene, 'observer'));
    await scene.stack.redis.kill();
    await keepsAccepting(scene);
    await scene.stack.redis.start();
    return noticed();
  },

  async 'wipe Redis'(scene) {
    const noticed = watchFor('folding it again', running(scene, 'observer'));
    await redis(scene, 'FLUSHALL');
    return noticed();
  },

  async 'kill -9 ClickHouse'(scene) {
    const noticed = watchFor('ClickHouse is unavailable', running(scene, 'sink'));
    await scene.stack.clickhouse.kill();
    const sign = await noticed();
    await keepsAccepting(scene);
    await scene.stack.clickhouse.start();
    return sign;
  },

  // Running workers have every schema in memory, so a new one is started into the outage.
  async 'kill -9 the registry'(scene) {
    const worker = await busyWorker(scene, 'observer');
    const noticed = watchFor('the schema registry is unavailable', [worker]);
    await scene.stack.registry.kill();
    await worker.kill('SIGTERM');
    await worker.start();
    const sign = await noticed();
    await scene.stack.registry.start();
    return sign;
  },

  async 'cut a worker off from the brokers'(scene) {
    const role = scene.random.pick(['observer', 'sink'] as const);
    let isCut = false;
    const ports = scene.stack.kafka.url.split(',').map((address) => Number(address.split(':')[1]));
    const relays = await Promise.all(ports.map((port) => startRelay(port, () => !isCut)));
    const worker = await scene.stack.run(role, {
      NODE_OPTIONS: `--require=${fileURLToPath(new URL('reroute.cjs', import.meta.url))}`,
      REROUTED_PORTS: JSON.stringify(Object.fromEntries(ports.map((port, at) => [port, relays[at]?.port]))),
    });
    scene.stack.workers.push(worker);
    await seenWorking(worker);
    isCut = true;
    await deposed(scene, worker);
    await until(
      'the worker to say that it is not ready',
      async () => (await fetch(`${worker.url}/readyz`)).status === 503,
    );
    isCut = false;
    await seenWorking(worker);
    strictEqual(await worker.kill('SIGTERM'), 0, `a ${role} did not drain on SIGTERM`);
    for (const relay of relays) relay.stop();
    return `a running ${role} lost its partitions, was not ready, and worked again afterwards`;
  },

  async 'send a poison record'(scene) {
    const noticed = watchFor('worker_hung', running(scene, 'observer'));
    const last = await scene.load.sendPoison('poisoned');
    const sign = await noticed();
    await until('the partition to move on', async () => {
      const response = await fetch(`${scene.stack.api.url}/v1/sessions/poisoned/context?after=${last}`);
      return ((await response.json()) as { caught_up?: boolean }).caught_up;
    });
    return sign;
  },

  async 'kill -9 a rebuild'(scene) {
    const { stack } = scene;
    const workers = [...running(scene, 'observer'), ...running(scene, 'sink')];
    await Promise.all(workers.map((worker) => worker.kill('SIGTERM')));
    const relay = await startRelay(Number(new URL(stack.clickhouse.url).port), (chunk) => {
      const isHalfway = /TRUNCATE.*stored_sessions/.test(chunk.toString());
      if (isHalfway) rebuild.kill('SIGKILL');
      return !isHalfway;
    });
    const env = { ...stack.env, TRIMTAB_CLICKHOUSE_URL: `http://${HOST}:${relay.port}` };
    const rebuild = spawn(process.execPath, [BIN, 'rebuild'], { env, stdio: 'inherit' });
    const [, signal] = await once(rebuild, 'exit');
    relay.stop();
    strictEqual(signal, 'SIGKILL', 'the rebuild ended before it was cut');
    await rejects(stack.trimtab('run', 'sink'), /rebuild was cut short/);
    await keepsAccepting(scene);
    await stack.trimtab('migrate');
    await Promise.all(workers.map((worker) => worker.start()));
    return 'events were emptied and sessions not, and a sink refused to start until migrate had run';
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;
