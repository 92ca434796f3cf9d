import { randomUUID } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, UsageError } from '@trimtab/events';
import { drainPending, Session } from 'chdb';
import { literal } from '../bind.ts';
import { createWarehouse, type Engine, SETTINGS } from '../engine.ts';
import { failureOf } from '../failures.ts';
import { createSemaphore } from '../semaphore.ts';
import type { Settings, Warehouse } from '../warehouse.ts';

export interface EmbeddedWarehouseOptions {
  /** A folder of its own. A process can have one such folder open at a time. */
  readonly path: string;
}

const DATABASE = 'trimtab';
const MIB = 1024 * 1024;
const LOOK_UPS = 3;
const THREADS_FOR_NODE = 3;

/** ClickHouse sizes these for a machine of its own. It keeps no system logs unless they are named here. */
const CONFIG = `<clickhouse>
  <mark_cache_size>${32 * MIB}</mark_cache_size>
  <index_mark_cache_size>${8 * MIB}</index_mark_cache_size>
  <query_condition_cache_size>${8 * MIB}</query_condition_cache_size>
  <max_thread_pool_free_size>16</max_thread_pool_free_size>
  <background_schedule_pool_size>8</background_schedule_pool_size>
  <background_pool_size>4</background_pool_size>
  <background_merges_mutations_concurrency_ratio>8</background_merges_mutations_concurrency_ratio>
  <database_atomic_delay_before_drop_table_sec>0</database_atomic_delay_before_drop_table_sec>
</clickhouse>
`;

/** People's own queries come with settings. However heavy, they leave a core to answer agents. */
const ONE_CORE_SPARED = { max_threads: Math.max(1, availableParallelism() - 1) };

const assignments = (settings: Settings) =>
  Object.entries(settings).map(([name, value]) => `${name} = ${literal(value)}`);

/** The warehouse without its encoding of rows, which other threads can then do for themselves. */
export async function openEmbeddedEngine(options: EmbeddedWarehouseOptions): Promise<Engine> {
  const path = resolve(options.path);
  const configFile = join(path, 'engine.xml');
  const inbox = join(path, 'inbox');
  await mkdir(path, { recursive: true });
  await writeFile(configFile, CONFIG);

  const connect = () => new Session(path, { connectionArgs: [`--config-file=${configFile}`] });
  let first: Session;
  try {
    first = connect();
  } catch (error) {
    throw new UsageError(`the warehouse in ${path} cannot be opened: ${messageOf(error)}`, { cause: error });
  }
  // Only now is the folder known to be ours.
  await rm(inbox, { recursive: true, force: true });
  await mkdir(inbox);
  await first.queryAsync(`CREATE DATABASE IF NOT EXISTS ${DATABASE}`);

  // A statement holds one of libuv's threads while it runs. The sink can take two of the look-ups' three.
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || 4;
  const reading = createSemaphore(Math.max(2, threads - LOOK_UPS - 1 - THREADS_FOR_NODE));
  const lookingUp = createSemaphore(LOOK_UPS);
  const writing = createSemaphore(1);
  const idle: Session[] = [];
  let closed = false;

  async function run(sql: string, format = 'Null', settings?: Settings) {
    if (closed) throw failureOf(undefined, 'it has been closed');
    // Settings stick to a connection, so a query with its own gets a connection that is not used again.
    const reused = settings ? undefined : idle.pop();
    const session = reused ?? connect();
    try {
      if (!reused) {
        const all = assignments({ ...SETTINGS, ...(settings && ONE_CORE_SPARED), ...settings }).join(', ');
        await session.queryAsync(`USE ${DATABASE}; SET ${all}`);
      }
      const result = await session.queryAsync(sql, { format });
      if (!settings && !closed) idle.push(session);
      else session.close();
      return result.text();
    } catch (error) {
      session.close();
      throw failureOf((error as { clickhouseCode?: number }).clickhouseCode, error);
    }
  }

  // In process, ClickHouse takes binary rows only from a file.
  async function insert(target: string, structure: string, chunks: readonly Buffer[]): Promise<void> {
    const file = join(inbox, randomUUID());
    try {
      await writeFile(file, chunks).catch((error) => Promise.reject(failureOf(undefined, error)));
      // file() reads its path as a glob.
      const pattern = literal(file.replace(/[*?{}\\]/g, '?'));
      await writing(() =>
        run(`INSERT INTO ${target} SELECT * FROM file(${pattern}, RowBinary, ${structure})`),
      );
    } finally {
      await rm(file, { force: true });
    }
  }

  return {
    queryText: (sql, format, { urgent, settings } = {}) =>
      (urgent ? lookingUp : reading)(() => run(sql, format, settings)),
    command: async (sql) => void (await reading(() => run(sql))),
    insert,
    create: async () => void (await writing(() => run(`CREATE DATABASE IF NOT EXISTS ${DATABASE}`))),
    ping: async () => void (await writing(() => run('SELECT 1'))),
    async close() {
      closed = true;
      await drainPending();
      for (const session of [...idle.splice(0), first]) session.close();
      await drainPending();
    },
  };
}

export const openEmbeddedWarehouse = async (options: EmbeddedWarehouseOptions): Promise<Warehouse> =>
  createWarehouse(await openEmbeddedEngine(options));
