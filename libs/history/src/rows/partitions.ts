import { type Micros, type SessionRef, sessionKey } from '@trimtab/events';
import { IS_LISTED, sessionsParam, type Warehouse } from '@trimtab/warehouse';

/** By `sessionKey`: the partitions, other than our choice, that these sessions' events have come by. */
export async function findOtherPartitions(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
): Promise<Map<string, number[]>> {
  // The table is nearly always empty, and parsing a long list costs ClickHouse more than this look.
  const any = await warehouse.query('SELECT 1 FROM session_partitions LIMIT 1', {}, { urgent: true });
  if (any.length === 0) return new Map();
  const rows = await warehouse.query<SessionRef & { partitions: number[] }>(
    `SELECT project, session_id, groupUniqArray(log_partition) AS partitions FROM session_partitions
     WHERE ${IS_LISTED} GROUP BY project, session_id`,
    { sessions: sessionsParam(sessions) },
    { urgent: true },
  );
  return new Map(rows.map((row) => [sessionKey(row), row.partitions]));
}

export function addOtherPartition(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
  log_partition: number,
  received_at: Micros,
): Promise<void> {
  return warehouse.insert(
    'session_partitions',
    sessions.map((ref) => ({ ...ref, log_partition, received_at })),
  );
}
