import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, OutageError } from '@trimtab/events';
import type { Consumer } from '@trimtab/log';
import { applyRetention } from '@trimtab/warehouse';
import { type HttpServer, startApi, startProbes } from './http.ts';
import { checkMigrated, migrateAll } from './migrations.ts';
import type { Runtime } from './runtime.ts';
import { CONSUMERS, maxAgeMsOf, type WorkerName } from './workers.ts';

export interface Server {
  /** Undefined for a worker with no port. */
  readonly url: string | undefined;
  /** Rejects when a worker cannot go on. */
  readonly failed: Promise<never>;
  stop(): Promise<void>;
}

const START_RETRY_MS = 2000;
const DRAIN_MS = 25_000;

/** A store that is not up yet is an outage like any other: it is waited out. */
async function patiently<T>({ logger }: Runtime, work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof OutageError)) throw error;
      logger.warn(`${error.message}; trying again`);
      await sleep(START_RETRY_MS);
    }
  }
}

/** Brings every store to this release's schema and the configured retention. */
export async function prepareStores(runtime: Runtime): Promise<readonly string[]> {
  const { stores } = runtime;
  const applied = await migrateAll(stores);
  await (await stores.log()).retain(maxAgeMsOf(runtime));
  await applyRetention(await stores.warehouse(), maxAgeMsOf(runtime));
  return applied;
}

async function startWorkers(runtime: Runtime, names: readonly WorkerName[]): Promise<Server> {
  const { settings, stores } = runtime;
  const consumers = new Map<WorkerName, Consumer | undefined>(
    names.filter((name) => name !== 'api').map((name) => [name, undefined]),
  );

  async function problems(): Promise<string[]> {
    const found = [...consumers].flatMap(([name, consumer]) => {
      const problem = consumer ? consumer.problem() : 'starting';
      return problem ? [`${name}: ${problem}`] : [];
    });
    await (await stores.log()).ping().catch((error) => found.push(messageOf(error)));
    return found;
  }

  let http: HttpServer | undefined;
  if (names.includes('api')) http = await startApi(runtime, problems);
  else if (settings.health_port !== undefined)
    http = await startProbes(runtime, settings.health_port, problems);

  const started: Consumer[] = [];
  await Promise.all(
    [...consumers.keys()].map(async (name) => {
      const consumer = await patiently(runtime, () => CONSUMERS[name as keyof typeof CONSUMERS](runtime));
      if (consumer) started.push(consumers.set(name, consumer).get(name) as Consumer);
      else consumers.delete(name);
    }),
  );

  return {
    url: http?.url,
    failed: new Promise((_, reject) => {
      for (const { done } of started) done.catch(reject);
    }),
    async stop() {
      // Requests in flight may be waiting for the observer, so it outlives them.
      await http?.close();
      await Promise.all(started.map((consumer) => consumer.stop()));
      await stores.close();
    },
  };
}

/** Every worker in this process, on stores that it prepares itself. */
export async function startAll(runtime: Runtime): Promise<Server & { url: string }> {
  await patiently(runtime, () => prepareStores(runtime));
  return (await startWorkers(runtime, ['api', 'observer', 'sink', 'curator'])) as Server & { url: string };
}

/** One worker, on stores that `trimtab migrate` has prepared. */
export async function startOne(runtime: Runtime, name: WorkerName): Promise<Server> {
  // The api takes events while ClickHouse is down, so it does not wait for it here.
  const check = async () => checkMigrated(await runtime.stores.warehouse());
  if (name === 'api')
    await check().catch((error) => (error instanceof OutageError ? undefined : Promise.reject(error)));
  else if (name !== 'observer') await patiently(runtime, check);
  return startWorkers(runtime, [name]);
}

/** Runs until SIGINT or SIGTERM, then finishes the work in hand and ends the process. A second signal cuts that short. */
export async function serveUntilSignal(
  { logger }: Runtime,
  server: Server,
  until?: Promise<unknown>,
): Promise<never> {
  const signalled = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve);
  });
  await Promise.race([signalled, server.failed, ...(until ? [until] : [])]);
  logger.info('draining');
  // npm passes on a signal that the terminal has already sent to us, so one that follows at once is the same one.
  setTimeout(() => process.on('SIGINT', () => process.exit(130)), 500).unref();
  const drained = await Promise.race([server.stop().then(() => true), sleep(DRAIN_MS, false)]);
  if (!drained) logger.error('could not drain in time; unfinished batches will be read again');
  process.exit(drained ? 0 : 1);
}
