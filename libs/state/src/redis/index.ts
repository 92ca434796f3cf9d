import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError, type SessionRef, sessionKey, UsageError } from '@trimtab/events';
import { Cluster } from 'ioredis';
import { decodeSession, digestEventIds, encodeSession } from '../encoding.ts';
import { afterRetirement, isRetiredId, MAX_RETIRED_IDS } from '../retired-ids.ts';
import type { StateStore } from '../store.ts';
import { type Client, connect } from './connect.ts';
import { redisTimers } from './timers.ts';

export interface RedisStateOptions {
  /** `redis://` or `rediss://`. For a Cluster, any of its nodes, or several with commas between. */
  readonly url: string;
  readonly namespace: string;
}

// A script blocks Redis while it runs, so a large batch is sent as several.
const SESSIONS_PER_SCRIPT = 200;
const POLL_MS = 4;
const ONE = '1'.charCodeAt(0);

export function openRedisState({ url, namespace }: RedisStateOptions): StateStore {
  let connecting: Promise<Client> | undefined;
  let timeToLiveMs = 0;

  async function withClient<T>(work: (client: Client) => Promise<T>): Promise<T> {
    connecting ??= connect(url).catch((error) => {
      connecting = undefined;
      throw error;
    });
    try {
      return await work(await connecting);
    } catch (error) {
      // ioredis hangs the failed command on its errors, and with it a password or a session's text.
      throw error instanceof UsageError ? error : new OutageError('Redis', (error as Error).message);
    }
  }

  /** Both keys share a hash tag, and so a Cluster slot. Braces in an id would end the tag early. */
  function keysOf({ ref }: { ref: SessionRef }): string[] {
    const tagged = `${namespace}:{${sessionKey(ref).replace(/[%{}]/g, encodeURIComponent)}}`;
    return [`${tagged}:state`, `${tagged}:ids`];
  }

  /** Sends every script at once. In a Cluster a script may touch only one slot, and so only one session. */
  function inScripts<T, R>(
    items: readonly T[],
    run: (client: Client, group: T[]) => Promise<R>,
  ): Promise<R[]> {
    return withClient((client) => {
      const size = client instanceof Cluster ? 1 : SESSIONS_PER_SCRIPT;
      const replies: Promise<R>[] = [];
      for (let at = 0; at < items.length; at += size) replies.push(run(client, items.slice(at, at + size)));
      return Promise.all(replies);
    });
  }

  const markerKey = (name: string) => `${namespace}:marker:${name}`;
  const checkpointKey = (partition: number) => `${namespace}:checkpoint:${partition}`;

  async function removeMatching(client: Client, pattern: string): Promise<void> {
    for (const node of client instanceof Cluster ? client.nodes('master') : [client]) {
      for await (const keys of node.scanStream({ match: pattern, count: 1000 })) {
        await Promise.all((keys as string[]).map((key) => client.unlink(key)));
      }
    }
  }

  return {
    markers: {
      read: (name) => withClient(async (client) => (await client.get(markerKey(name))) ?? undefined),
      write: (name, value) =>
        withClient(async (client) => {
          await (value === undefined ? client.del(markerKey(name)) : client.set(markerKey(name), value));
        }),
    },

    timers: redisTimers(`${namespace}:timers:`, withClient),
    endings: redisTimers(`${namespace}:timers:endings:`, withClient),

    async load(reads) {
      const replies = await inScripts(reads, (client, group) =>
        client.loadSessionsBuffer(group.length * 2, [
          ...group.flatMap(keysOf),
          ...group.map((read) => digestEventIds(read.eventIds ?? [])),
        ]),
      );
      const parts = replies.flat();
      return reads.map(({ eventIds = [] }, index) => {
        const [bytes, seen] = parts.slice(2 * index, 2 * index + 2) as [Buffer, Buffer];
        const saved = bytes.length > 0 ? decodeSession(bytes) : undefined;
        return {
          saved,
          seen: eventIds.map((id, at) => saved !== undefined && (seen[at] === ONE || isRetiredId(saved, id))),
        };
      });
    },

    async save(writes) {
      const replies = await inScripts(writes, (client, group) => {
        const args: (string | number | Buffer)[] = [...group.flatMap(keysOf), timeToLiveMs];
        for (const { expectedVersion, eventIds, saved } of group) {
          args.push(expectedVersion, saved.snapshot ? digestEventIds(eventIds) : '', encodeSession(saved));
        }
        return client.saveSessions(group.length * 2, args);
      });
      return Array.from(replies.join(''), (flag) => flag === '1');
    },

    async retire(sessions) {
      const replies = await inScripts(sessions, (client, group) =>
        client.readIds(group.length * 2, [...group.flatMap(keysOf), MAX_RETIRED_IDS]),
      );
      const digestsOf = replies.flat();
      const writes = sessions.flatMap((session, at) => {
        const digests = digestsOf[at];
        const after = digests && afterRetirement(session, digests);
        return after ? { ref: session.ref, args: [session.saved.version, encodeSession(after)] } : [];
      });
      await inScripts(writes, (client, group) =>
        client.retireSessions(group.length * 2, [
          ...group.flatMap(keysOf),
          ...group.flatMap(({ args }) => args),
        ]),
      );
    },

    checkpoint: (partition) =>
      withClient(async (client) => {
        const [offset, epoch] = await client.readCheckpoint(1, [checkpointKey(partition), randomUUID()]);
        return { offset: Number(offset), epoch };
      }),

    advance: (partition, { offset, epoch }, next) =>
      withClient(
        async (client) =>
          (await client.advanceCheckpoint(1, [checkpointKey(partition), offset, epoch, next])) === 1,
      ),

    // Publishing each save would cost the observer more than these short polls cost the few who wait.
    changed: (_ref, maxWaitMs) => sleep(Math.min(POLL_MS, maxWaitMs)),

    async retain(maxAgeMs) {
      timeToLiveMs = Math.ceil(maxAgeMs ?? 0);
    },

    clear: () =>
      withClient(async (client) => {
        // Checkpoints go first: if this is cut short, the log is still folded again.
        await removeMatching(client, `${namespace}:checkpoint:*`);
        await removeMatching(client, `${namespace}:timers:*`);
        await removeMatching(client, `${namespace}:{*`);
      }),

    ping: () => withClient(async (client) => void (await client.ping())),

    async close() {
      (await connecting?.catch(() => undefined))?.disconnect();
    },
  };
}
