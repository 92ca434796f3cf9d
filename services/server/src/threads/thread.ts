import { randomUUID } from 'node:crypto';
import { getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import type { Append, Receivers } from '@trimtab/api/receive';
import type { Consumer } from '@trimtab/log';
import { type Embedder, ModelError } from '@trimtab/memory';
import { createLogger, ProcessMetrics, type Runtime } from '../runtime.ts';
import { startWorker } from '../start-worker.ts';
import type { Group } from '../workers.ts';
import { borrowStores } from './borrow.ts';
import { connect, keepErrorClasses, serve, toParcel } from './channel.ts';
import type { Host, Thread, ThreadData } from './protocol.ts';

// The program of a thread of local mode. It loads a worker's code, or intake's, when it is first asked for.

/** The main thread unpacks this many at a stretch. */
const RECORDS_PER_APPEND = 1024;
/** With every core busy, the main thread then gets about three times this one's share. */
const NICER_BY = 5;
const NICEST = 19;

// Only on Linux is the priority a thread's own.
if (process.platform === 'linux') setPriority(Math.min(NICEST, getPriority() + NICER_BY));

const { settings, logLevel, ports } = workerData as ThreadData;
const host = connect<Host>(ports.host);
const { stores, deliver } = borrowStores(host.stores);
const consumers = new Map<Group, Consumer>();
let receiving: Promise<Receivers> | undefined;
keepErrorClasses({ ModelError });

const embed: Embedder['embed'] = async (texts, signal) => {
  const vectors = [];
  for (const text of texts) {
    const embedding = host.embed(text);
    vectors.push(await (signal ? unlessAborted(embedding, signal) : embedding));
  }
  return vectors;
};

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(new ModelError('the wait for the embedding model was given up'));
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

const runtime: Runtime = {
  settings,
  stores,
  logger: createLogger(settings, logLevel),
  metrics: new ProcessMetrics(),
  mainThread: {
    embed,
    countPoison: (group) => void host.countPoison(group),
    async inTurn(isSuspect, work) {
      const id = randomUUID();
      await host.beginTurn(id, isSuspect);
      return work().finally(() => host.endTurn(id));
    },
  },
};

const append: Append = async (records) => {
  for (let at = 0; at < records.length; at += RECORDS_PER_APPEND)
    await host.append(toParcel(records.slice(at, at + RECORDS_PER_APPEND)));
};

async function loadReceivers(): Promise<Receivers> {
  const { createIntake, createReceivers, HttpError } = await import('@trimtab/api/receive');
  keepErrorClasses({ HttpError });
  const [log, state, warehouse] = [await stores.log(), await stores.state(), await stores.warehouse()];
  return createReceivers({ log, state, warehouse }, createIntake(log, append));
}

const receivers = () => (receiving ??= loadReceivers());

const thread: Thread = {
  deliver,
  receivers: {
    events: async (upload) => (await receivers()).events(upload),
    otlp: async (upload, signal) => (await receivers()).otlp(upload, signal),
    file: async (upload, growing) => (await receivers()).file(upload, growing),
    readOutlines: async (request) => (await receivers()).readOutlines(request),
  },
  startWorker: async (group) => void consumers.set(group, await startWorker(runtime, group)),
  done: async (group) => consumers.get(group)?.done,
  problem: async (group) => consumers.get(group)?.problem(),
  stop: async (group) => consumers.get(group)?.stop(),
  metrics: () => runtime.metrics.metrics(),
  ping: async () => {},
};
serve(ports.calls, thread);
