import { Readable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { ClickHouseError, ClickHouseLogLevel, createClient } from '@clickhouse/client';
import { UsageError } from '@trimtab/events';
import { identifier } from '../bind.ts';
import { createWarehouse, SETTINGS } from '../engine.ts';
import { failureOf } from '../failures.ts';
import type { Warehouse, WarehouseOptions } from '../warehouse.ts';

export interface ServerWarehouseOptions extends WarehouseOptions {
  /** `http[s]://[user:password@]host:port`, with a path if a proxy needs one. */
  readonly url: string;
  /** The database. Default `trimtab`. */
  readonly namespace?: string;
}

const REQUEST_TIMEOUT_MS = 120_000;

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  // The text is not quoted, since it may hold a password.
  throw new UsageError('the ClickHouse URL must look like http://user:password@host:8123');
}

async function attempt<T>(request: () => Promise<T>): Promise<T> {
  try {
    return await request();
  } catch (error) {
    throw failureOf(error instanceof ClickHouseError ? Number(error.code) : undefined, error);
  }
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
      clickhouse_settings: { ...(SETTINGS as object), wait_end_of_query: 1, default_format: 'JSONEachRow' },
    });
  const client = connect(namespace);
  // For what must work before our database exists.
  const outside = connect('system');

  return createWarehouse(
    {
      query: (query, { settings }) =>
        attempt(async () => {
          const { stream, summary } = await client.exec({ query, clickhouse_settings: settings ?? {} });
          const chunks: Buffer[] = await stream.toArray();
          return { text: Buffer.concat(chunks).toString(), rowsRead: Number(summary?.read_rows ?? 0) };
        }),
      command: (query) => attempt(async () => void (await client.command({ query }))),
      insert: (target, structure, bytes) =>
        attempt(async () => {
          const { stream } = await client.exec({
            query: `INSERT INTO ${target} SELECT * FROM input(${structure}) FORMAT RowBinary`,
            values: Readable.from([bytes], { objectMode: false }),
          });
          await readText(stream);
        }),
      create: () =>
        attempt(async () => {
          await outside.command({ query: `CREATE DATABASE IF NOT EXISTS ${identifier(namespace)}` });
        }),
      ping: () =>
        attempt(async () => {
          await outside.command({ query: 'SELECT 1', abort_signal: AbortSignal.timeout(5000) });
        }),
      close: async () => void (await Promise.all([client.close(), outside.close()])),
    },
    options,
  );
}
