import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, OutageError } from '@trimtab/events';
import type { Consumer } from '@trimtab/log';
import { type HttpServer, startApi, startProbes } from './http.ts';
import { checkPrepared, prepareStores } from './migrations.ts';
import { retryDuringOutage } from './outages.ts';
import type { Runtime } from './runtime.ts';
import { startWorker } from './start-worker.ts';
import type { RemoteConsumer } from './threads/host.ts';
import { VIEW_NAMES } from './views.ts';
import { startWatchdog } from './watchdog.ts';
import { isGroup, WORKER_NAMES, WORKERS, type WorkerName } from './workers.ts';

export interface Server {
  /** Undefined for a worker with no port. */
  readonly url: string | undefined;
  /** Rejects when a worker cannot go on. */
  readonly failed: Promise<never>;
  stop(): Promise<void>;
}

const DRAIN_MS = 25_000;

const whenStoresAreUp = <T>({ logger }: Runtime, work: () => Promise<T>) =>
  retryDuringOutage(work, ({ message }) => logger.warn(`${message}; trying again`));

/** Only local mode has any. */
async function threadsOf(runtime: Runtime) {
  const engine = await runtime.stores.engine?.();
  return engine && (await import('./threads/host.ts')).createThreads(runtime, engine);
}

async function startWorkers(runtime: Runtime, names: readonly WorkerName[]): Promise<Server> {
  const { settings, stores } = runtime;
  const groups = names.filter((name) => name !== 'api');
  const consumers = new Map<WorkerName, Consumer | RemoteConsumer>();
  const threads = await threadsOf(runtime);
  startWatchdog(undefined, threads?.ping);

  async function problems(): Promise<string[]> {
    const found: string[] = [];
    for (const group of groups) {
      const consumer = consumers.get(group);
      const problem = consumer ? await consumer.problem() : 'starting';
      if (problem) found.push(`${group}: ${problem}`);
    }
    await (await stores.log()).ping().catch((error) => found.push(messageOf(error)));
    return found;
  }

  let http: HttpServer | undefined;
  if (names.includes('api')) http = await startApi(runtime, problems, threads?.receivers);
  else if (settings.health_port !== undefined)
    http = await startProbes(runtime, settings.health_port, problems);

  // Before the observer, since a new receiver is told only of what is published after its start.
  if (names.includes('notifier')) {
    const { start } = await import('./workers/notifier.ts');
    const apiUrl = names.includes('api') ? http?.url : undefined;
    consumers.set('notifier', await whenStoresAreUp(runtime, () => start(runtime, apiUrl)));
  }
  await Promise.all(
    names.filter(isGroup).map(async (group) => {
      // An agent waits for the observer, and a hop between threads would add to each step.
      const start = () =>
        threads && group !== 'observer' ? threads.startWorker(group) : startWorker(runtime, group);
      consumers.set(group, await whenStoresAreUp<Consumer | RemoteConsumer>(runtime, start));
    }),
  );
  const started = [...consumers.values()];

  return {
    url: http?.url,
    failed: new Promise((_, reject) => {
      for (const { done } of started) done.catch(reject);
      threads?.failed.catch(reject);
    }),
    async stop() {
      // Requests in flight may be waiting for the observer, so it outlives them.
      await http?.close();
      await Promise.all(started.map((consumer) => consumer.stop()));
      await threads?.close();
      await stores.close();
    },
  };
}

/** Every worker in this process, on stores that it prepares itself. */
export async function startAll(runtime: Runtime): Promise<Server & { url: string }> {
  await whenStoresAreUp(runtime, () => prepareStores(runtime));
  const names = WORKER_NAMES.filter((name) => name !== 'notifier' || runtime.settings.notify.length > 0);
  return (await startWorkers(runtime, names)) as Server & { url: string };
}

/** One worker, on stores that `trimtab migrate` has prepared. */
export async function startOne(runtime: Runtime, name: WorkerName): Promise<Server> {
  const { stores } = runtime;
  if (isGroup(name)) await whenStoresAreUp(runtime, () => checkPrepared(stores, WORKERS[name].view));
  // The api takes events while a view's store is down, so it does not wait for one.
  for (const view of name === 'api' ? VIEW_NAMES : [])
    await checkPrepared(stores, view).catch((error) =>
      error instanceof OutageError ? undefined : Promise.reject(error),
    );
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
