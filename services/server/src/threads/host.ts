import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { type Append, HttpError, type Receivers } from '@trimtab/api/receive';
import { type Consumer, inTurn, type NewRecord } from '@trimtab/log';
import { ModelError } from '@trimtab/memory';
import type { Engine } from '@trimtab/warehouse';
import { modelsOf } from '../memory.ts';
import type { Runtime } from '../runtime.ts';
import { countPoison } from '../start-worker.ts';
import type { Group } from '../workers.ts';
import { connect, fromParcel, keepErrorClasses, type Parcel, serve } from './channel.ts';
import { lendStores } from './lend.ts';
import type { Host, Thread, ThreadData } from './protocol.ts';

/** Beside this file in the bundle. */
const PROGRAM = new URL(`./thread${extname(import.meta.url)}`, import.meta.url);
/** With fewer cores, a thread for each worker would only cost memory. */
const CORES_FOR_A_THREAD_EACH = 4;
/** A probe or a scrape does not wait longer for a thread that is busy. */
const MAX_WAIT_MS = 500;

keepErrorClasses({ HttpError, ModelError });

/** Gives a function that asks, and makes do with the last answer when the new one is slow. */
function promptly<T>(ask: () => Promise<T>, first: T): () => Promise<T> {
  let last = first;
  return async () => {
    const asking = ask().then((answer) => {
      last = answer;
    });
    await Promise.race([asking, sleep(MAX_WAIT_MS, undefined, { ref: false })]);
    return last;
  };
}

/** The threads of local mode. They do the bulk work, which leaves the main thread to the api and the observer. */
export function createThreads(runtime: Runtime, engine: Engine) {
  const { settings, stores, logger, metrics } = runtime;
  const started = new Map<string, ReturnType<typeof start>>();
  const { promise: failed, reject: fail } = rejectable();
  const turns = new Map<string, () => void>();

  async function start(append?: Append) {
    const [toThread, toHost] = [new MessageChannel(), new MessageChannel()];
    const thread = connect<Thread>(toThread.port1);
    const { lent, problemOf } = await lendStores(stores, engine, (group, batch) =>
      thread.deliver(group, batch),
    );
    const host: Host = {
      stores: lent,
      append: async (records: Parcel<readonly NewRecord[]>) => append?.(fromParcel(records)),
      embed: async (text) => (await (await modelsOf(settings)).embedder?.embed([text]))?.[0] ?? [],
      beginTurn: (id, isSuspect) =>
        new Promise((begun) => {
          inTurn(isSuspect, () => new Promise<void>((ended) => begun(void turns.set(id, ended))));
        }),
      async endTurn(id) {
        turns.get(id)?.();
        turns.delete(id);
      },
      countPoison: async (group) => countPoison(runtime, group),
    };
    serve(toHost.port1, host);
    const ports = { calls: toThread.port2, host: toHost.port2 };
    // The notifier stays here, and with it the receivers' secrets.
    const workerData: ThreadData = { settings: { ...settings, notify: [] }, logLevel: logger.level, ports };
    const worker = new Worker(PROGRAM, { workerData, transferList: Object.values(ports) }).on('error', fail);
    metrics.include(promptly(() => thread.metrics(), ''));
    return { thread, worker, problemOf };
  }

  function threadNamed(name: string, append?: Append) {
    const starting = started.get(name) ?? start(append);
    started.set(name, starting);
    return starting;
  }

  return {
    /** Rejects when a thread has died. */
    failed,

    async startWorker(group: Group): Promise<RemoteConsumer> {
      const hasOwnThread = availableParallelism() >= CORES_FOR_A_THREAD_EACH;
      const { thread, problemOf } = await threadNamed(hasOwnThread ? group : 'workers');
      await Promise.race([thread.startWorker(group), failed]);
      const ownProblem = promptly(() => thread.problem(group), undefined);
      return {
        done: thread.done(group),
        problem: async () => problemOf(group) ?? ownProblem(),
        stop: () => thread.stop(group),
      };
    },

    /** Their thread starts with the first call. */
    receivers(append: Append): Receivers {
      const remote = async () => ({ of: (await threadNamed('intake', append)).thread.receivers });
      return {
        events: async (upload) => (await remote()).of.events(upload),
        otlp: async (upload, signal) => (await remote()).of.otlp(upload, signal),
        file: async (upload, growing) => (await remote()).of.file(upload, growing),
        readOutlines: async (request) => (await remote()).of.readOutlines(request),
      };
    },

    /** Resolves once every thread has answered. */
    async ping(): Promise<void> {
      for (const starting of started.values()) await (await starting).thread.ping();
    },

    async close(): Promise<void> {
      for (const starting of started.values()) await (await starting).worker.terminate();
    },
  };
}

function rejectable() {
  let reject: (error: unknown) => void = () => {};
  const promise = new Promise<never>((_, rejectIt) => {
    reject = rejectIt;
  });
  promise.catch(() => {});
  return { promise, reject };
}

export interface RemoteConsumer extends Omit<Consumer, 'problem'> {
  problem(): Promise<string | undefined>;
}
