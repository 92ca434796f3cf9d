import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError } from '@trimtab/events';
import fc from 'fast-check';
import { expect, type TestContext, test } from 'vitest';
import { migrate, pendingMigrations } from './migrate.ts';
import { applyRetention, clearViews, eraseSessions, findErased } from './removal.ts';
import { type Warehouse, WarehouseError } from './warehouse.ts';

export const MIGRATIONS = fileURLToPath(new URL('../../../schemas/clickhouse', import.meta.url));

export function tempFolder(ctx: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), 'trimtab-warehouse-'));
  ctx.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** What both sides must do. `open` gives an empty warehouse, whose database need not exist yet. */
export function warehouseContract(open: (ctx: TestContext) => Promise<Warehouse>): void {
  async function withTable(ctx: TestContext, columns: string): Promise<Warehouse> {
    const warehouse = await open(ctx);
    await warehouse.create();
    await warehouse.command(`CREATE TABLE t (${columns}) ENGINE = MergeTree ORDER BY tuple()`);
    return warehouse;
  }

  test('keeps any text as text, in a parameter and in a row', async (ctx) => {
    const warehouse = await withTable(ctx, 'n UInt32, s String');
    const hard = [
      "'; DROP TABLE t; --",
      '\\',
      "\\'",
      '\0',
      '{s:String}',
      '$&',
      '`',
      '\n\t\r',
      '😀 é',
      '\\N',
      '',
    ];
    // Each of these needs a longer length prefix in bytes than in characters, or its own chunk.
    const long = [100, 10_000, 600_000].map((count) => 'é'.repeat(count));
    const texts = [...hard, ...long, ...fc.sample(fc.string({ unit: 'binary' }), { seed: 1, numRuns: 300 })];
    const rows = texts.map((s, n) => ({ n, s }));
    await warehouse.insert('t', rows);
    expect(
      await warehouse.query('SELECT * FROM t WHERE s IN {texts:Array(String)} ORDER BY n', { texts }),
    ).toEqual(rows);
    const pairs = rows.map(({ s, n }) => [s, n]);
    expect(
      await warehouse.query(
        'SELECT * FROM t WHERE (s, n) IN {pairs:Array(Tuple(String, UInt64))} ORDER BY n',
        { pairs },
      ),
    ).toEqual(rows);
    expect(
      await warehouse.query("SELECT {s:String} AS s, '{s:String}' AS t -- {x:UInt8}", { s: hard[0] }),
    ).toEqual([{ s: hard[0], t: '{s:String}' }]);
    await expect(warehouse.query('SELECT {s:String}')).rejects.toThrow('no value for {s:String}');
  });

  test('inserts each kind of column', async (ctx) => {
    const warehouse = await withTable(
      ctx,
      `big UInt64, low Int64, small Int16, f Float64, b Bool, at DateTime64(6, 'UTC'), day DateTime('UTC'),
       e Enum8('a' = 1, 'b' = 2), label LowCardinality(Nullable(String)), v Array(Float32), half String,
       left_out UInt32, twice UInt64 DEFAULT small * 2`,
    );
    const same = {
      big: 2 ** 53 - 1,
      low: -1767607200000001,
      small: 7,
      f: 0.1 + 0.2,
      b: true,
      e: 'b',
      label: null,
      v: [0.5, -1],
    };
    await warehouse.insert('t', [{ ...same, at: 1767607200000001, day: 1767607200000000, half: 'a\ud83d' }]);
    expect(await warehouse.query('SELECT * FROM t')).toEqual([
      {
        ...same,
        at: '2026-01-05T10:00:00.000001Z',
        day: '2026-01-05T10:00:00Z',
        half: 'a\ufffd',
        left_out: 0,
        twice: 14,
      },
    ]);
    await expect(warehouse.insert('t', [{ bgi: 1 }])).rejects.toThrow('table t has no column bgi');
  });

  test("refuses with ClickHouse's message, and goes on", async (ctx) => {
    const warehouse = await withTable(ctx, 'n UInt8');
    const error = await warehouse.query('SELECT nope FROM t').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(WarehouseError);
    expect(error).toMatchObject({
      code: 47,
      message: expect.stringMatching(/^Unknown expression identifier `nope`/),
    });
    const late = 'SELECT throwIf(number = 200000) FROM numbers(300000)';
    await expect(warehouse.query(late)).rejects.toMatchObject({ code: 395 });
    await warehouse.ping();
  });

  test("keeps a query's settings to that query", async (ctx) => {
    const warehouse = await withTable(ctx, 'n UInt8');
    const sql = "SELECT getSetting('max_block_size') = 7 AS own";
    expect(await warehouse.query(sql, {}, { settings: { max_block_size: 7 } })).toEqual([{ own: 1 }]);
    expect(await warehouse.query(sql)).toEqual([{ own: 0 }]);
  });

  test('inserts while slow queries fill every reader', async (ctx) => {
    const warehouse = await withTable(ctx, 'n UInt8');
    await warehouse.command('CREATE TABLE gate (key UInt64, open UInt8) ENGINE = Join(ANY, LEFT, key)');
    // Each runs until the gate opens, so an insert that waited for a reader would never end.
    const untilOpen = `SELECT 1 AS opened FROM system.numbers
      WHERE sleepEachRow(0.01) + joinGet('gate', 'open', intDiv(number, 1000000000)) = 1 LIMIT 1`;
    let finished = 0;
    const slow = [1, 2, 3, 4].map(() =>
      warehouse.query(untilOpen, {}, { settings: { max_block_size: 1 } }).finally(() => finished++),
    );
    await warehouse.insert('t', [{ n: 1 }]);
    expect(finished).toBe(0);
    await warehouse.insert('gate', [{ key: 0, open: 1 }]);
    expect(await Promise.all(slow)).toEqual(Array(4).fill([{ opened: 1 }]));
  });

  test('migrates twice at once, again after a crash, and never backwards', async (ctx) => {
    const warehouse = await open(ctx);
    const files = readdirSync(MIGRATIONS).filter((file) => file.endsWith('.sql'));
    expect(await pendingMigrations(warehouse, MIGRATIONS)).toEqual(files);
    await Promise.all([migrate(warehouse, MIGRATIONS), migrate(warehouse, MIGRATIONS)]);
    expect(await migrate(warehouse, MIGRATIONS)).toEqual([]);

    // As if each had crashed before it was recorded.
    await warehouse.command('TRUNCATE TABLE migrations');
    const newer = tempFolder(ctx);
    cpSync(MIGRATIONS, newer, { recursive: true });
    writeFileSync(
      join(newer, '9999_next.sql'),
      "-- It's next; really\nCREATE VIEW IF NOT EXISTS v AS SELECT ';' AS s;",
    );
    expect(await migrate(warehouse, newer)).toEqual([...files, '9999_next.sql']);
    expect(await warehouse.query('SELECT s FROM v')).toEqual([{ s: ';' }]);
    await expect(migrate(warehouse, MIGRATIONS)).rejects.toThrow(UsageError);
  });

  test('erases, expires and clears tables that it has never heard of', async (ctx) => {
    const warehouse = await open(ctx);
    await migrate(warehouse, MIGRATIONS);
    await warehouse.command(
      "CREATE TABLE t (project String, session_id String, received_at DateTime64(6, 'UTC')) ENGINE = MergeTree ORDER BY project",
    );
    const day = 86_400_000;
    const row = (project: string, session_id: string, ageDays: number) => ({
      project,
      session_id,
      received_at: (Date.now() - ageDays * day) * 1000,
    });
    const left = async () =>
      (await warehouse.query<{ s: string }>('SELECT project || session_id AS s FROM t ORDER BY s')).map(
        ({ s }) => s,
      );
    const erased = { project: 'a', session_id: '1' };
    await warehouse.insert('t', [row('a', '1', 0), row('b', '1', 0), row('b', '2', 40)]);

    await eraseSessions(warehouse, [erased]);
    expect(await left()).toEqual(['b1', 'b2']);

    await applyRetention(warehouse, 200 * 365 * day);
    await warehouse.command('OPTIMIZE TABLE t FINAL');
    expect(await left()).toEqual(['b1', 'b2']);
    await applyRetention(warehouse, 30 * day);
    await expect.poll(left).toEqual(['b1']);
    await applyRetention(warehouse, undefined);
    await applyRetention(warehouse, undefined);
    await warehouse.insert('t', [row('b', '3', 40)]);
    await warehouse.command('OPTIMIZE TABLE t FINAL');
    expect(await left()).toEqual(['b1', 'b3']);

    await clearViews(warehouse);
    expect(await left()).toEqual([]);
    expect(await findErased(warehouse, [erased, { project: 'b', session_id: '1' }])).toEqual([erased]);
    expect(await pendingMigrations(warehouse, MIGRATIONS)).toEqual([]);
  });
}
