import { Readable } from 'node:stream';
import {
  type ClickHouseClient,
  ClickHouseLogLevel,
  createClient,
  type DataFormat,
  type ExecParams,
  type ExecResult,
} from '@clickhouse/client';
import { UsageError } from '@trimtab/events';
import { identifier } from '../bind.ts';
import { createWarehouse, SETTINGS } from '../engine.ts';
import { failureOf } from '../failures.ts';
import type { Warehouse } from '../warehouse.ts';

export interface ServerWarehouseOptions {
  /** `http[s]://[user:password@]host:port`, with a path if a proxy needs one. */
  readonly url: string;
  /** The database. Default `trimtab`. */
  readonly namespace?: string;
  /** Told how many stored rows each query read, by ClickHouse's own count. */
  readonly onQuery?: (cost: { readonly rowsRead: number }) => void;
}

const REQUEST_TIMEOUT_MS = 120_000;
const PING_TIMEOUT_MS = 5000;

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  // The text is not quoted, since it may hold a password.
  throw new UsageError('the ClickHouse URL must look like http://user:password@host:8123');
}

/** Errors are read here, as the client cuts their text short at the first word in brackets. */
async function send(client: ClickHouseClient, params: ExecParams & { values?: Readable }) {
  let result: ExecResult<Readable>;
  let text: string;
  try {
    result = await client.exec({ ...params, ignore_error_response: true });
    text = Buffer.concat(await result.stream.toArray()).toString();
  } catch (error) {
    throw failureOf(undefined, error);
  }
  const code = result.response_headers['x-clickhouse-exception-code'];
  if (code) throw failureOf(Number(code), text);
  if (result.http_status_code !== 200) throw failureOf(undefined, `HTTP status ${result.http_status_code}`);
  return { text, rowsRead: Number(result.summary?.read_rows ?? 0) };
}

/** Connects on first use, so it opens while the server is down. */
export async function openServerWarehouse(options: ServerWarehouseOptions): Promise<Warehouse> {
  const url = parseUrl(options.url);
  const namespace = options.namespace ?? 'trimtab';
  const connect = (database: string) =>
    createClient({
      url: url.origin,
      pathname: url.pathname,
      username: decodeURIComponent(url.username) || 'default',
      password: decodeURIComponent(url.password),
      database,
      application: 'trimtab',
      request_timeout: REQUEST_TIMEOUT_MS,
      max_open_connections: 32,
      log: { level: ClickHouseLogLevel.OFF },
      // Otherwise a failure after the first rows would come with status 200.
      clickhouse_settings: {
        ...(SETTINGS as object),
        wait_end_of_query: 1,
        http_write_exception_in_output_format: 0,
      },
    });
  const client = connect(namespace);
  // For what must work before our database exists.
  const outside = connect('system');

  return createWarehouse({
    async queryText(query, format, { settings } = {}) {
      const clickhouse_settings = { ...settings, default_format: format as DataFormat };
      const { text, rowsRead } = await send(client, { query, clickhouse_settings });
      options.onQuery?.({ rowsRead });
      return text;
    },
    command: async (query) => void (await send(client, { query })),
    async insert(target, structure, chunks) {
      const query = `INSERT INTO ${target} SELECT * FROM input(${structure}) FORMAT RowBinary`;
      await send(client, { query, values: Readable.from(chunks, { objectMode: false }) });
    },
    async create() {
      await send(outside, { query: `CREATE DATABASE IF NOT EXISTS ${identifier(namespace)}` });
    },
    async ping() {
      await send(outside, { query: 'SELECT 1', abort_signal: AbortSignal.timeout(PING_TIMEOUT_MS) });
    },
    close: async () => void (await Promise.all([client.close(), outside.close()])),
  });
}
