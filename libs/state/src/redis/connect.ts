import { UsageError } from '@trimtab/events';
import { Cluster, Redis } from 'ioredis';
import { ADVANCE, CHECKPOINT, LOAD, READ_IDS, RETIRE, SAVE, SET_TIMERS, SETTLE_TIMERS } from './scripts.ts';

type ScriptArguments = readonly (string | number | Buffer)[];

export type Client = (Redis | Cluster) & {
  loadSessionsBuffer(keyCount: number, args: ScriptArguments): Promise<Buffer[]>;
  saveSessions(keyCount: number, args: ScriptArguments): Promise<string>;
  readIds(keyCount: number, args: ScriptArguments): Promise<(string[] | null)[]>;
  retireSessions(keyCount: number, args: ScriptArguments): Promise<number>;
  readCheckpoint(keyCount: number, args: ScriptArguments): Promise<[offset: string, epoch: string]>;
  advanceCheckpoint(keyCount: number, args: ScriptArguments): Promise<number>;
  setTimers(keyCount: number, args: ScriptArguments): Promise<number>;
  settleTimers(keyCount: number, args: ScriptArguments): Promise<number>;
};

const scripts = {
  loadSessions: { lua: LOAD },
  saveSessions: { lua: SAVE },
  readIds: { lua: READ_IDS },
  retireSessions: { lua: RETIRE },
  readCheckpoint: { lua: CHECKPOINT },
  advanceCheckpoint: { lua: ADVANCE },
  setTimers: { lua: SET_TIMERS },
  settleTimers: { lua: SETTLE_TIMERS },
};

// Commands fail soon rather than queue without end: the caller holds the batch and tries it again.
const PATIENCE = { connectTimeout: 3000, commandTimeout: 10_000, maxRetriesPerRequest: 1 };
const reconnectDelayMs = (attempt: number) => Math.min(attempt * 50, 1000);

async function connectToFirst(urls: readonly string[]): Promise<{ node: Redis; info: string }> {
  let failure: unknown;
  for (const url of urls) {
    const node = new Redis(url, {
      ...PATIENCE,
      scripts,
      lazyConnect: true,
      retryStrategy: reconnectDelayMs,
      // After a failover, the old primary's address answers as a replica until the connection is remade.
      reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    });
    // The event names the cause, such as a refused connection; the rejection only says that it closed.
    let cause: unknown;
    node.on('error', (error) => {
      cause = error;
    });
    try {
      await node.connect();
      return { node, info: await node.info() };
    } catch (error) {
      failure = cause ?? error;
      node.disconnect();
    }
  }
  throw failure;
}

/** Connects to one server, or to a Cluster if the first of these comma-separated URLs to answer is part of one. */
export async function connect(urlList: string): Promise<Client> {
  const urls = urlList.split(',').map((url) => url.trim());
  const { node, info } = await connectToFirst(urls);
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? 'noeviction';
  if (policy !== 'noeviction' && !/^maxmemory:0\s/m.test(info)) {
    node.disconnect();
    throw new UsageError(
      `Redis has maxmemory-policy ${policy}, which would drop live sessions. Set it to noeviction.`,
    );
  }
  if (!/^cluster_enabled:1/m.test(info)) return node as Client;

  const { username, password, tls } = node.options;
  node.disconnect();
  const seeds = urls.map((url) => ({ host: new URL(url).hostname, port: Number(new URL(url).port || 6379) }));
  const cluster = new Cluster(seeds, {
    scripts,
    lazyConnect: true,
    enableOfflineQueue: false,
    clusterRetryStrategy: reconnectDelayMs,
    redisOptions: { ...PATIENCE, username, password, tls },
  });
  // Each command reports its own failure.
  cluster.on('error', () => {});
  try {
    await cluster.connect();
  } catch (error) {
    cluster.disconnect();
    throw error;
  }
  return cluster as Client;
}
