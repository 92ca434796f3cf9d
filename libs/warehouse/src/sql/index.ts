import { type Json, OutageError, UsageError } from '@trimtab/events';
import { withoutQuoted } from '../bind.ts';
import { createSemaphore } from '../semaphore.ts';
import { type Warehouse, WarehouseError } from '../warehouse.ts';
import { confine } from './confine.ts';

export interface SqlResult {
  readonly columns: { readonly name: string; readonly type: string }[];
  readonly rows: Json[][];
}

export const MAX_QUERY_LENGTH = 256 * 1024;

const LIMITS = {
  max_execution_time: 60,
  max_memory_usage: 2 * 1024 ** 3,
  max_result_rows: 1_000_000,
  max_result_bytes: 128 * 1024 ** 2,
};

/** TIMEOUT_EXCEEDED and MEMORY_LIMIT_EXCEEDED, which here are the query's doing. */
const OVER_LIMIT = new Set([159, 241]);

/** People's queries take turns, which leaves the routes a reader however slow those are. */
const inTurn = createSemaphore(1);

/** The query as ClickHouse spells it, which shows that it is one statement, and of what kind. */
async function checked(warehouse: Warehouse, query: string, selectOnly: boolean): Promise<string> {
  if (query.length > MAX_QUERY_LENGTH)
    throw new UsageError(`The query is over ${MAX_QUERY_LENGTH} characters long.`);
  const [row] = await warehouse.query<{ sql: string }>(
    'SELECT formatQuerySingleLine({query:String}) AS sql',
    { query },
  );
  const bare = withoutQuoted(row?.sql ?? '');
  if (!/^\(*(SELECT|WITH) /.test(bare)) {
    if (!/^(SHOW|DESCRIBE|EXPLAIN) /.test(bare))
      throw new UsageError('SQL is read-only here: SELECT, SHOW, DESCRIBE or EXPLAIN.');
    if (selectOnly) throw new UsageError('A query with an API key must be a SELECT.');
  }
  // In process, ClickHouse would write the file even when read-only.
  const clause = / (INTO OUTFILE|FORMAT(?= \w*$)|SETTINGS(?= \S* =)) /.exec(bare)?.[1];
  if (clause) throw new UsageError(`The query cannot have the clause ${clause}.`);
  return row?.sql ?? '';
}

/** A whole number that a double cannot hold, such as a hash, comes as a string. */
function parseRow(line: string): Json[] {
  if (!/\d{16}/.test(line)) return JSON.parse(line);
  const quoteLong = (token: string) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  return JSON.parse(line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[-\d][\d.e+-]*/g, quoteLong));
}

/** Runs a person's query, read-only and within limits; with `project`, on that project's rows alone. */
export async function runSql(warehouse: Warehouse, query: string, project?: string): Promise<SqlResult> {
  try {
    const sql = await checked(warehouse, query, project !== undefined);
    const filters = project === undefined ? {} : await confine(warehouse, sql, project);
    const settings = { ...LIMITS, ...filters, readonly: 1 };
    const text = await inTurn(() =>
      warehouse.queryText(sql, 'JSONCompactEachRowWithNamesAndTypes', { settings }),
    );
    const [names = [], types = [], ...rows] = text.split('\n').filter(Boolean).map(parseRow);
    return {
      columns: names.map((name, index) => ({ name: String(name), type: String(types[index]) })),
      rows,
    };
  } catch (error) {
    const cause = error instanceof OutageError ? error.cause : error;
    if (!(cause instanceof WarehouseError) || (cause !== error && !OVER_LIMIT.has(cause.code))) throw error;
    throw new UsageError(cause.message.replace(/: In scope SELECT formatQuerySingleLine.*/s, ''), { cause });
  }
}
