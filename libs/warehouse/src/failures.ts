import { messageOf, OutageError } from '@trimtab/events';
import { WarehouseError } from './warehouse.ts';

export const UNKNOWN_TABLE = 60;
export const UNKNOWN_DATABASE = 81;

/** ClickHouse's codes for conditions that pass, or that an operator mends while we wait. */
const PASSING_CODES = new Set([
  3, // UNEXPECTED_END_OF_FILE
  75, // CANNOT_WRITE_TO_FILE_DESCRIPTOR
  94, // CANNOT_FSYNC
  159, // TIMEOUT_EXCEEDED
  202, // TOO_MANY_SIMULTANEOUS_QUERIES
  203, // NO_FREE_CONNECTION
  209, // SOCKET_TIMEOUT
  210, // NETWORK_ERROR
  225, // NO_ZOOKEEPER
  236, // ABORTED
  241, // MEMORY_LIMIT_EXCEEDED
  242, // TABLE_IS_READ_ONLY
  243, // NOT_ENOUGH_SPACE
  252, // TOO_MANY_PARTS
  279, // ALL_CONNECTION_TRIES_FAILED
  285, // TOO_FEW_LIVE_REPLICAS
  289, // REPLICA_IS_NOT_IN_QUORUM
  319, // UNKNOWN_STATUS_OF_INSERT
  341, // UNFINISHED
  394, // QUERY_WAS_CANCELLED
  439, // CANNOT_SCHEDULE_TASK
  473, // DEADLOCK_AVOIDED
  692, // TOO_MANY_MUTATIONS
  745, // SERVER_OVERLOADED
  999, // KEEPER_EXCEPTION
]);

/** Without a code, ClickHouse never answered. */
export function failureOf(code: number | undefined, cause: unknown): Error {
  if (code === undefined) return new OutageError('ClickHouse', cause);
  const message = messageOf(cause)
    .replace(/^Code: \d+\. DB::Exception: /, '')
    .replace(/\s*\([A-Z_]+\)\s*$/, '')
    .trim();
  const refusal = new WarehouseError(code, message, cause);
  return PASSING_CODES.has(code) ? new OutageError('ClickHouse', refusal) : refusal;
}
