import type { SessionRef } from '@trimtab/events';
import { IS_LISTED, sessionsParam } from './session-list.ts';
import type { Warehouse } from './warehouse.ts';

// Tables are found by their columns, so that those of later migrations are covered too.

interface Table {
  readonly name: string;
  readonly has_ttl: number;
}

/** Every table that holds data and has these columns. The record of migrations and the tombstones are left out. */
function tablesWith(warehouse: Warehouse, columns: readonly string[]): Promise<Table[]> {
  return warehouse.query<Table>(
    `SELECT name, engine_full LIKE '% TTL %' AS has_ttl FROM system.tables
     WHERE database = currentDatabase() AND engine LIKE '%MergeTree'
       AND name NOT IN ('migrations', 'erased_sessions')
       AND name IN (SELECT table FROM system.columns WHERE database = currentDatabase()
                    GROUP BY table HAVING hasAll(groupArray(name), {columns:Array(String)}))
     ORDER BY name`,
    { columns },
  );
}

/** Which of these sessions have a tombstone. */
export async function findErased(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
): Promise<SessionRef[]> {
  if (sessions.length === 0) return [];
  return warehouse.query<SessionRef>(
    `SELECT DISTINCT project, session_id FROM erased_sessions WHERE ${IS_LISTED}`,
    { sessions: sessionsParam(sessions) },
    { urgent: true },
  );
}

/**
 * Leaves a tombstone for each session, then rewrites the files of every table that has `project` and
 * `session_id` without its rows. A lightweight DELETE would only hide them. Safe to repeat.
 */
export async function eraseSessions(warehouse: Warehouse, sessions: readonly SessionRef[]): Promise<void> {
  if (sessions.length === 0) return;
  await warehouse.insert(
    'erased_sessions',
    sessionsParam(sessions).map(([project, session_id]) => ({ project, session_id })),
  );
  for (const { name } of await tablesWith(warehouse, ['project', 'session_id'])) {
    const params = { table: name, sessions: sessionsParam(sessions) };
    const found = await warehouse.query(
      `SELECT 1 FROM {table:Identifier} WHERE ${IS_LISTED} LIMIT 1`,
      params,
      {
        settings: { apply_deleted_mask: 0 },
      },
    );
    if (found.length > 0)
      await warehouse.command(`ALTER TABLE {table:Identifier} DELETE WHERE ${IS_LISTED}`, params);
  }
}

/**
 * Has ClickHouse let go of rows that reached the log longer ago than this, from now on, or keep them for ever.
 * It covers every table with a `received_at` column.
 */
export async function applyRetention(warehouse: Warehouse, maxAgeMs: number | undefined): Promise<void> {
  for (const { name, has_ttl } of await tablesWith(warehouse, ['received_at'])) {
    if (maxAgeMs !== undefined) {
      // A TTL is a 32-bit time, which a longer age would wrap into the past. An unchanged TTL rewrites nothing.
      const expiry = `least(toUnixTimestamp(received_at) + ${Math.ceil(maxAgeMs / 1000)}, 4294967295)`;
      await warehouse.command(
        `ALTER TABLE {name:Identifier} MODIFY TTL toDateTime(${expiry}, 'UTC') SETTINGS mutations_sync = 0`,
        { name },
      );
    } else if (has_ttl) await warehouse.command('ALTER TABLE {name:Identifier} REMOVE TTL', { name });
  }
}

/** Empties everything that can be refilled from the log. Tombstones stay, as the log may no longer have them. */
export async function clearViews(warehouse: Warehouse): Promise<void> {
  for (const { name } of await tablesWith(warehouse, [])) {
    await warehouse.command('TRUNCATE TABLE {name:Identifier} SYNC SETTINGS max_table_size_to_drop = 0', {
      name,
    });
  }
}
