export type Param = string | number | bigint | boolean | null | readonly Param[];

/** Values for `{name:Type}` placeholders. A tuple is a list, and `Identifier` names a table or column. */
export type Params = Readonly<Record<string, Param | undefined>>;

export type Settings = Readonly<Record<string, string | number>>;

export interface QueryOptions {
  /** For a short look-up that an insert or an agent waits on: it never queues behind other queries. */
  readonly urgent?: boolean;
  /** ClickHouse settings for this query alone. */
  readonly settings?: Settings;
}

/**
 * One ClickHouse database, in process or on a server. Every method throws OutageError when a later try may
 * work, and WarehouseError when ClickHouse refuses the statement.
 */
export interface Warehouse {
  /** Rows as objects. 64-bit integers come as numbers, and times as ISO 8601 text in UTC. */
  query<Row>(sql: string, params?: Params, options?: QueryOptions): Promise<Row[]>;
  /** The result in one of ClickHouse's text formats. Nothing is bound into the query. */
  queryText(sql: string, format: string, options?: QueryOptions): Promise<string>;
  /** One statement that returns nothing. A mutation has finished when this resolves. Without params, it goes as it is. */
  command(sql: string, params?: Params): Promise<void>;
  /**
   * Sends rows in binary. A key names a column; a missing value is NULL or the type's zero, and a column with
   * a DEFAULT is sent only if the first row has it. A DateTime64 takes microseconds, and an Enum its name.
   */
  insert(table: string, rows: Iterable<object>): Promise<void>;
  /** Makes the database if it is missing. */
  create(): Promise<void>;
  ping(): Promise<void>;
  close(): Promise<void>;
}

/** ClickHouse refused a statement. The message and code are its own. */
export class WarehouseError extends Error {
  override readonly name = 'WarehouseError';
  readonly code: number;

  constructor(code: number, message: string, cause?: unknown) {
    super(message, { cause });
    this.code = code;
  }
}
