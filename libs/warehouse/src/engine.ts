import { bind, identifier, literal } from './bind.ts';
import { UNKNOWN_TABLE } from './failures.ts';
import { type Column, encodeRows } from './row-binary.ts';
import {
  type Params,
  type QueryOptions,
  type Settings,
  type Warehouse,
  WarehouseError,
} from './warehouse.ts';

/** Defaults move between ClickHouse releases, so what we rely on is pinned on both sides. */
export const SETTINGS = {
  async_insert: 0,
  insert_deduplicate: 0,
  optimize_on_insert: 0,
  mutations_sync: 2,
  select_sequential_consistency: 1,
  join_use_nulls: 0,
  optimize_move_to_prewhere_if_final: 1,
  session_timezone: 'UTC',
  date_time_output_format: 'iso',
  output_format_json_quote_64bit_integers: 0,
  output_format_json_escape_forward_slashes: 0,
  max_query_size: 64 * 1024 * 1024,
  max_ast_elements: 1_000_000,
  log_queries: 0,
} as const satisfies Settings;

/** What differs between ClickHouse in process and on a server. */
export interface Engine extends Pick<Warehouse, 'queryText' | 'create' | 'ping' | 'close'> {
  command(sql: string): Promise<void>;
  /** `target` is a table with its column list, and `structure` a literal that describes the RowBinary bytes. */
  insert(target: string, structure: string, chunks: readonly Buffer[]): Promise<void>;
}

interface TableColumn extends Column {
  readonly default_kind: string;
}

function* startingWith<T>(first: T, rest: Iterator<T>): Generator<T> {
  yield first;
  for (let next = rest.next(); !next.done; next = rest.next()) yield next.value;
}

export function createWarehouse(engine: Engine): Warehouse {
  const tables = new Map<string, TableColumn[]>();

  async function query<Row>(sql: string, params?: Params, options: QueryOptions = {}): Promise<Row[]> {
    const text = await engine.queryText(bind(sql, params), 'JSONEachRow', options);
    return text.split('\n').flatMap((line) => (line ? [JSON.parse(line) as Row] : []));
  }

  async function describe(table: string): Promise<TableColumn[]> {
    const columns = await query<TableColumn>(
      `SELECT name, type, default_kind FROM system.columns
       WHERE database = currentDatabase() AND table = {table:String} ORDER BY position`,
      { table },
      { urgent: true },
    );
    if (columns.length === 0) throw new WarehouseError(UNKNOWN_TABLE, `Table ${table} does not exist.`);
    tables.set(table, columns);
    return columns;
  }

  async function insert(table: string, rows: Iterable<object>): Promise<void> {
    const rest = rows[Symbol.iterator]();
    const first: object | undefined = rest.next().value;
    if (!first) return;
    const unknownIn = (known: readonly Column[]) =>
      Object.keys(first).find((key) => !known.some(({ name }) => name === key));
    const cached = tables.get(table);
    const all = cached && !unknownIn(cached) ? cached : await describe(table);
    const unknown = unknownIn(all);
    if (unknown) throw new Error(`table ${table} has no column ${unknown}`);
    const columns = all.filter(({ name, default_kind }) => !default_kind || name in first);
    const { structure, chunks } = encodeRows(columns, startingWith(first, rest));
    const names = columns.map(({ name }) => identifier(name)).join(', ');
    await engine.insert(`${identifier(table)} (${names})`, literal(structure), chunks);
  }

  return {
    query,
    queryText: engine.queryText,
    insert,
    async command(sql, params) {
      await engine.command(params ? bind(sql, params) : sql);
      tables.clear();
    },
    create: engine.create,
    ping: engine.ping,
    close: engine.close,
  };
}
