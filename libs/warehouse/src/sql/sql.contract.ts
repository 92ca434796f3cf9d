import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '@trimtab/events';
import { expect, type TestContext, test } from 'vitest';
import { migrate } from '../migrate.ts';
import { MIGRATIONS, tempFolder } from '../warehouse.contract.ts';
import type { Warehouse } from '../warehouse.ts';
import { runSql } from './index.ts';

export function sqlContract(open: (ctx: TestContext) => Promise<Warehouse>): void {
  async function withProjects(ctx: TestContext) {
    const warehouse = await open(ctx);
    await migrate(warehouse, MIGRATIONS);
    const rows = ["mi'ne", 'theirs'].map((project) => ({ project, session_id: project }));
    await warehouse.insert(
      'stored_sessions',
      rows.map((row) => ({ ...row, event_count: 1 })),
    );
    await warehouse.insert(
      'stored_events',
      rows.map((row) => ({ ...row, type: 'tool_invoked', turn_kind: 'reply' })),
    );
    await warehouse.insert('erased_sessions', rows);
    return warehouse;
  }

  test("runs a person's query read-only", async (ctx) => {
    const warehouse = await withProjects(ctx);
    expect(
      await runSql(
        warehouse,
        "select 2, 1, 18446744073709551615 as big, '1234567890123456789 {a:B}' as format; -- hi",
      ),
    ).toEqual({
      columns: [
        { name: '2', type: 'UInt8' },
        { name: '1', type: 'UInt8' },
        { name: 'big', type: 'UInt64' },
        { name: 'format', type: 'String' },
      ],
      rows: [[2, 1, '18446744073709551615', '1234567890123456789 {a:B}']],
    });
    expect(await runSql(warehouse, 'SELECT 1 AS n WHERE 0')).toEqual({
      columns: [{ name: 'n', type: 'UInt8' }],
      rows: [],
    });
    expect((await runSql(warehouse, 'SHOW TABLES')).rows).toContainEqual(['sessions']);
    expect((await runSql(warehouse, 'DESCRIBE turns')).rows[0]?.[0]).toBe('project');
    const file = join(tempFolder(ctx), 'out');
    for (const [query, message] of [
      ['SELEC 1', /^Syntax error/],
      ['TRUNCATE TABLE stored_sessions', /read-only/],
      ['WITH 1 AS a INSERT INTO erased_sessions SELECT a, a', /read-?only/],
      ['SELECT 1; DROP VIEW sessions', /Multi-statements are not allowed/],
      [`SELECT 1 INTO/**/OUTFILE '${file}'`, /clause INTO OUTFILE/],
      ['SELECT 1 FORMAT CSV', /clause FORMAT/],
      ['SELECT * FROM (SELECT 1 SETTINGS `max_result_rows` = 0)', /clause SETTINGS/],
      [`SELECT * FROM file('${file}', LineAsString)`, /readonly/],
      ['SELECT * FROM numbers(1000001)', /Limit for result exceeded/],
    ] as const) {
      const error = await runSql(warehouse, query).catch((thrown) => thrown);
      expect(error, query).toBeInstanceOf(UsageError);
      expect(error.message).toMatch(message);
    }
    expect(existsSync(file)).toBe(false);
    expect((await runSql(warehouse, 'SELECT count() FROM sessions')).rows).toEqual([[2]]);
  });

  test("holds a key's query to its project", async (ctx) => {
    const warehouse = await withProjects(ctx);
    const [{ name }] = (await warehouse.query('SELECT currentDatabase() AS name')) as [{ name: string }];
    for (const [query, value] of [
      ...[
        'sessions',
        'tool_calls',
        'turns',
        'stored_events',
        'sessions_by_time FINAL',
        'fill_sessions_by_time',
      ].map((from) => [`SELECT count() FROM ${from} WHERE throwIf(session_id = 'theirs') = 0`, 1]),
      ['SELECT count() FROM stored_events', 1],
      ["SELECT sum(throwIf(session_id = 'theirs')) FROM stored_sessions", 0],
      ['SELECT max(project) FROM stored_sessions', "mi'ne"],
      ['SELECT (SELECT count() FROM stored_sessions)', 1],
      ["SELECT ('theirs', 'theirs') IN erased_sessions", 0],
      [
        "SELECT count() FROM (SELECT 'theirs' AS id) AS a JOIN stored_sessions AS b ON a.id = b.session_id",
        0,
      ],
      ["WITH 'x' AS project SELECT count(session_id) FROM stored_sessions", 1],
      ["SELECT 'mi''ne' AS project, session_id FROM stored_sessions AS s", "mi'ne"],
      ['SELECT count() FROM migrations', 0],
    ] as [string, unknown][]) {
      const { rows } = await runSql(warehouse, query, "mi'ne").catch((error) => ({
        rows: [[error.message]],
      }));
      expect
        .soft(
          rows.map((row) => row.at(-1)),
          query,
        )
        .toEqual([value]);
    }
    for (const query of [
      'SHOW TABLES',
      "SELECT 1 FROM stored_sessions PREWHERE session_id = 'theirs'",
      'SELECT * FROM system.processes',
      `SELECT * FROM \`${name}\`.stored_events AS e`,
      'SELECT 0 IN system.one',
      "SELECT * FROM merge('stored')",
      "SELECT 1 IN (SELECT 1 FROM mergeTreeIndex(currentDatabase(), 'stored_events'))",
      "SELECT file('nothing') AS f",
      "SELECT joinGet('a', 'b', 1)",
    ]) {
      await expect(runSql(warehouse, query, "mi'ne"), query).rejects.toThrow(/^A query with an API key/);
    }
  });
}
