import type { SessionRef } from '@trimtab/events';
import { IS_LISTED, sessionsParam } from './session-list.ts';
import type { Param, Warehouse } from './warehouse.ts';

// Tables are found by their columns, so that those of later migrations are covered too.

interface Table {
  readonly name: string;
  readonly has_ttl: number;
}

/** Every table that holds data and has these columns. Migrations, markers and tombstones are left out. */
function tablesWith(warehouse: Warehouse, columns: readonly string[]): Promise<Table[]> {
  return warehouse.query<Table>(
    `SELECT name, engine_full LIKE '% TTL %' AS has_ttl FROM system.tables
     WHERE database = currentDatabase() AND engine LIKE '%MergeTree'
       AND name NOT IN ('migrations', 'markers', 'erased_sessions')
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

/** Every session that has a tombstone, in pages. */
export async function* listErased(warehouse: Warehouse): AsyncGenerator<SessionRef[]> {
  for (let last: SessionRef | undefined = { project: '', session_id: '' }; last; ) {
    const page: SessionRef[] = await warehouse.query(
      `SELECT DISTINCT project, session_id FROM erased_sessions
       WHERE (project, session_id) > ({project:String}, {session_id:String}) ORDER BY ALL LIMIT 10000`,
      { ...last },
    );
    yield page;
    last = page.at(-1);
  }
}

/**
 * Rewrites the files of every table that has these columns, without the rows that have one of the keys. A
 * lightweight DELETE would only hide them. `columns` gives each column's type.
 */
export async function deleteRows(
  warehouse: Warehouse,
  columns: Readonly<Record<string, string>>,
  keys: readonly Param[],
): Promise<void> {
  if (keys.length === 0) return;
  const hasKey = `(${Object.keys(columns)}) IN {keys:Array(Tuple(${Object.values(columns)}))}`;
  const options = { settings: { apply_deleted_mask: 0 } };
  for (const { name } of await tablesWith(warehouse, Object.keys(columns))) {
    const params = { table: name, keys };
    const found = await warehouse.query(
      `SELECT 1 FROM {table:Identifier} WHERE ${hasKey} LIMIT 1`,
      params,
      options,
    );
    if (found.length > 0)
      await warehouse.command(`ALTER TABLE {table:Identifier} DELETE WHERE ${hasKey}`, params);
  }
}

/** Leaves a tombstone for each session, then deletes its rows from every table. Safe to repeat. */
export async function eraseSessions(warehouse: Warehouse, sessions: readonly SessionRef[]): Promise<void> {
  const keys = sessionsParam(sessions);
  if (keys.length === 0) return;
  await warehouse.insert(
    'erased_sessions',
    keys.map(([project, session_id]) => ({ project, session_id })),
  );
  await deleteRows(warehouse, { project: 'String', session_id: 'String' }, keys);
}

/** A TTL is a 32-bit time, which a longer age would wrap into the past. */
export const expiryOf = (column: string, maxAgeMs: number) =>
  `toDateTime(least(toUnixTimestamp(${column}) + ${Math.ceil(maxAgeMs / 1000)}, 4294967295), 'UTC')`;

/**
 * Has ClickHouse let go of rows that reached the log longer ago than this, from now on, or keep them for ever.
 * It covers every table with a `received_at` column.
 */
export async function applyRetention(warehouse: Warehouse, maxAgeMs: number | undefined): Promise<void> {
  for (const { name, has_ttl } of await tablesWith(warehouse, ['received_at'])) {
    if (maxAgeMs !== undefined) {
      // An unchanged TTL rewrites nothing.
      await warehouse.command(
        `ALTER TABLE {name:Identifier} MODIFY TTL ${expiryOf('received_at', maxAgeMs)} SETTINGS mutations_sync = 0`,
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
