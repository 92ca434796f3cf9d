import { applyRetention, expiryOf, markersIn, type Warehouse } from '@trimtab/warehouse';

// A session's row stays until its last event expires. So its task needs an expiry of its own, and the ids of its
// expired events are kept in counted_events, where a repeat still finds them. Without retention that table is idle.

const SESSION_TABLES = ['stored_sessions', 'sessions_by_time'];
const COPYING = 'counted_events is filled';
const COUNTED = `SELECT project, session_id, event_index, event_id, received_at AS counted_at, type, turn_kind,
  success, prompt_tokens, completion_tokens, cached_tokens, cost_usd FROM stored_events`;

const isOlder = (column: string, maxAgeMs: number) =>
  `toUnixTimestamp(${column}) + ${Math.ceil(maxAgeMs / 1000)} < toUnixTimestamp(now())`;
const isLive = (maxAgeMs: number) =>
  `(project, session_id) IN (SELECT project, session_id FROM stored_sessions WHERE NOT ${isOlder('received_at', maxAgeMs)})`;

async function keepCountedEvents(warehouse: Warehouse, maxAgeMs: number | undefined): Promise<void> {
  const markers = markersIn(warehouse);
  const isCopying = (await markers.read(COPYING)) !== undefined;
  if (maxAgeMs === undefined && isCopying) {
    await markers.write(COPYING, undefined);
    await warehouse.command('DROP VIEW IF EXISTS fill_counted_events');
  } else if (maxAgeMs !== undefined && !isCopying) {
    await warehouse.command(
      `CREATE MATERIALIZED VIEW IF NOT EXISTS fill_counted_events TO counted_events AS ${COUNTED}`,
    );
    await warehouse.command(`INSERT INTO counted_events ${COUNTED} WHERE ${isLive(maxAgeMs)}`);
    await markers.write(COPYING, 'yes');
  }
}

async function expireTasks(warehouse: Warehouse, maxAgeMs: number | undefined): Promise<void> {
  for (const table of SESSION_TABLES) {
    const alter = `ALTER TABLE ${table} MODIFY COLUMN task`;
    if (maxAgeMs !== undefined) {
      await warehouse.command(
        `${alter} String TTL ${expiryOf('task_received_at', maxAgeMs)} SETTINGS mutations_sync = 0`,
      );
      continue;
    }
    const columns = await warehouse.query<{ ttl_expression: string }>(`DESCRIBE TABLE ${table}`);
    if (columns.some(({ ttl_expression }) => ttl_expression)) await warehouse.command(`${alter} REMOVE TTL`);
  }
}

/** Has ClickHouse let go of what reached the log longer ago than this, from now on, or keep it for ever. */
export async function retainHistory(warehouse: Warehouse, maxAgeMs: number | undefined): Promise<void> {
  await keepCountedEvents(warehouse, maxAgeMs);
  await expireTasks(warehouse, maxAgeMs);
  await applyRetention(warehouse, maxAgeMs);
}

/** Removes the counted events of sessions that have expired. A TTL cannot look into another table. */
export async function dropExpiredCounts(warehouse: Warehouse, maxAgeMs: number): Promise<void> {
  const isExpired = `${isOlder('counted_at', maxAgeMs)} AND NOT ${isLive(maxAgeMs)}`;
  const found = await warehouse.query(`SELECT 1 FROM counted_events WHERE ${isExpired} LIMIT 1`);
  if (found.length > 0)
    await warehouse.command(
      `ALTER TABLE counted_events DELETE WHERE ${isExpired} SETTINGS allow_nondeterministic_mutations = 1`,
    );
}
