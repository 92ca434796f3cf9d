import { join } from 'node:path';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { openRedisState } from '@trimtab/state/redis';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { openServerWarehouse } from '@trimtab/warehouse/server';
import { open } from 'lmdb';
import { expect, test } from 'vitest';
import { clusterEnv, MODES, parseLines, tempDir, trimtab, up } from './harness.ts';

const calls = (session_id, count) =>
  Array.from({ length: count }, (_, n) => ({
    type: 'tool_invoked',
    session_id,
    event_id: `e${n}`,
    name: 'bash',
    params: 'make',
    output: 'no',
    success: false,
  }));

/** Works on the warehouse while no server has it. */
async function inWarehouse({ env, data }, work) {
  const warehouse = env.TRIMTAB_CLICKHOUSE_URL
    ? await openServerWarehouse({ url: env.TRIMTAB_CLICKHOUSE_URL, namespace: env.TRIMTAB_NAMESPACE })
    : await openEmbeddedWarehouse({ path: join(data, 'warehouse') });
  return work(warehouse).finally(() => warehouse.close());
}

const contents = async (warehouse) => ({
  events: await warehouse.query('SELECT session_id, event_id FROM events ORDER BY ALL'),
  assessments: await warehouse.query('SELECT assessment_id FROM assessments ORDER BY ALL'),
});

test.for(MODES)(
  '%s mode: dead letters are sent again once, and rebuild refills both views',
  async (mode, context) => {
    const place = { env: mode === 'local' ? {} : await clusterEnv(context), data: tempDir() };
    const run = (...args) => trimtab([...args, '--data', place.data], { env: place.env });
    await run('migrate');
    await inWarehouse(place, (warehouse) =>
      warehouse.command("ALTER TABLE stored_events ADD CONSTRAINT picky CHECK event_id != 'e3'"),
    );

    const server = await up(place);
    await server.send(calls('s', 8));
    const feedback = await server.contextAfter('s', 'e7');
    expect(feedback.context).toContain('Stall');
    await server.printed(/ClickHouse refused rows/);
    const refused = await run('rebuild');
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringMatching(/already in use|still running/),
    ]);
    expect(await server.stop()).toMatchObject({ code: 0 });

    expect((await run('dead-letters')).stdout).toMatch(
      /events\/\d\/3 {2}invalid_field {2}key "s"\n {2}ClickHouse refused.*\n1 dead letter\.\n$/s,
    );
    await inWarehouse(place, (warehouse) =>
      warehouse.command('ALTER TABLE stored_events DROP CONSTRAINT picky'),
    );
    const resend = async (...flags) =>
      parseLines((await run('dead-letters', 'resend', '--json', ...flags)).stdout)[0].resent;
    expect([await resend('--reason', 'bad_avro'), await resend(), await resend()]).toEqual([0, 1, 0]);

    await inWarehouse(place, (warehouse) =>
      warehouse.insert('stored_events', [{ session_id: 'stray', event_id: 'x' }]),
    );
    if (mode === 'cluster') {
      const state = openRedisState({
        url: place.env.TRIMTAB_REDIS_URL,
        namespace: place.env.TRIMTAB_NAMESPACE,
      });
      await state.clear().finally(() => state.close());
    }
    expect(await run('rebuild')).toMatchObject({
      code: 0,
      stdout: 'Rebuilt state and warehouse from 9 records.\n',
    });
    const { events, assessments } = await inWarehouse(place, contents);
    expect(events).toEqual(calls('s', 8).map(({ session_id, event_id }) => ({ session_id, event_id })));
    expect(assessments.length).toBeGreaterThan(0);
    expect(await (await up(place)).get('/v1/sessions/s/context')).toEqual(feedback);
  },
);

test('rebuild refuses a log that has dropped records unless forced, and a folder that is not there', async () => {
  const data = tempDir();
  const root = open({ path: join(data, 'store'), maxDbs: 32 });
  const log = openEmbeddedLog(root);
  await log.append('events', [{ key: 's', value: null }]);
  await log.retain(-1000);
  await log.close();
  await root.close();
  expect(await trimtab(['rebuild', '--data', data])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('dropped its oldest 1 records'),
  });
  const forced = await trimtab([
    'rebuild',
    '--data',
    data,
    '--force',
    '--only',
    'state',
    '--no-wait',
    '--json',
  ]);
  expect(parseLines(forced.stdout)).toEqual([{ views: ['state'], records: 0, filled: false }]);
  expect((await trimtab(['rebuild', '--data', join(data, 'typo')])).stderr).toContain(
    'There is no data folder',
  );
});
