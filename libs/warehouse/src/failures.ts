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

/** CANNOT_OPEN_FILE, CANNOT_CLOSE_FILE, CANNOT_CREATE_FILE, CANNOT_CREATE_DIRECTORY and STD_EXCEPTION. */
const FILE_CODES = new Set([76, 77, 504, 603, 1001]);
const NO_ROOM = /No space left on device|Disk quota exceeded/;

/** Without a code, ClickHouse never answered. */
export function failureOf(code: number | undefined, cause: unknown): Error {
  if (code === undefined) return new OutageError('ClickHouse', cause);
  const message = messageOf(cause)
    .replace(/^Code: \d+\. DB::Exception: /, '')
    .replace(/\s*\([A-Z_]+\)( \(version .*\))?\s*$/, '')
    .trim();
  const refusal = new WarehouseError(code, message, cause);
  const passes = PASSING_CODES.has(code) || (FILE_CODES.has(code) && NO_ROOM.test(message));
  return passes ? new OutageError('ClickHouse', refusal) : refusal;
}

/** ClickHouse's codes for a value that it will not take, as against a wrong statement or a missing table or right. */
const DATA_CODES = new Set([
  6, // CANNOT_PARSE_TEXT
  27, // CANNOT_PARSE_INPUT_ASSERTION_FAILED
  36, // BAD_ARGUMENTS
  38, // CANNOT_PARSE_DATE
  41, // CANNOT_PARSE_DATETIME
  69, // ARGUMENT_OUT_OF_BOUND
  70, // CANNOT_CONVERT_TYPE
  72, // CANNOT_PARSE_NUMBER
  117, // INCORRECT_DATA
  128, // TOO_LARGE_ARRAY_SIZE
  131, // TOO_LARGE_STRING_SIZE
  153, // ILLEGAL_DIVISION
  321, // VALUE_IS_OUT_OF_RANGE_OF_DATA_TYPE
  349, // CANNOT_INSERT_NULL_IN_ORDINARY_COLUMN
  395, // FUNCTION_THROW_IF_VALUE_IS_NON_ZERO
  407, // DECIMAL_OVERFLOW
  469, // VIOLATED_CONSTRAINT
  691, // UNKNOWN_ELEMENT_OF_ENUM
]);

/** Whether an insert failed on the values of some row, so that the other rows can still go in. */
export function blamesData(error: unknown): error is WarehouseError {
  return error instanceof WarehouseError && DATA_CODES.has(error.code);
}
