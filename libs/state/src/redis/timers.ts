import type { Timer, Timers } from '../store.ts';
import type { Client } from './connect.ts';

/** With no api to settle them, timers that are this long overdue are dropped. */
const KEPT_MS = 24 * 3_600_000;
const TIMERS_PER_SCRIPT = 1000;

const memberOf = ({ ref }: Timer) => JSON.stringify([ref.project, ref.session_id]);

/** A sorted set for each partition, which spreads them over a Cluster. */
export function redisTimers(
  prefix: string,
  withClient: <T>(work: (client: Client) => Promise<T>) => Promise<T>,
): Timers {
  return {
    set: (partition, timers) =>
      withClient(async (client) => {
        for (let at = 0; at < timers.length; at += TIMERS_PER_SCRIPT) {
          const args = timers
            .slice(at, at + TIMERS_PER_SCRIPT)
            .flatMap((timer) => [timer.dueMs, memberOf(timer)]);
          await client.setTimers(1, [prefix + partition, Date.now() - KEPT_MS, ...args]);
        }
      }),

    due: (partition, nowMs, limit) =>
      withClient(async (client) => {
        const reply = await client.zrangebyscore(
          prefix + partition,
          '-inf',
          nowMs,
          'WITHSCORES',
          'LIMIT',
          0,
          limit,
        );
        const parts = reply.flat();
        return Array.from({ length: parts.length / 2 }, (_, at) => {
          const [project, session_id] = JSON.parse(parts[2 * at] as string);
          return { ref: { project, session_id }, dueMs: Number(parts[2 * at + 1]) };
        });
      }),

    settle: (partition, timers) =>
      withClient(async (client) => {
        const args = timers.flatMap((timer) => [memberOf(timer), timer.dueMs, timer.nextMs ?? '']);
        await client.settleTimers(1, [prefix + partition, ...args]);
      }),
  };
}
