import { nowMicros } from '@trimtab/events';
import { migrate } from '@trimtab/warehouse';
import { openServerWarehouse } from '@trimtab/warehouse/server';
import { expect, test } from 'vitest';
import { ROOT, uniqueNamespace, useServers } from '../../../test/rig/index.ts';
import { nextDue, queueJobs, runBatch } from './jobs.ts';

test('of two curators one gets a job, a failure comes back later, and a job queued meanwhile is kept', async (context) => {
  const { clickhouse } = await useServers(context, 'clickhouse');
  const warehouse = await openServerWarehouse({ url: clickhouse, namespace: uniqueNamespace() });
  context.onTestFinished(() => warehouse.close());
  await migrate(warehouse, `${ROOT}/schemas/clickhouse`);
  const job = { project: 'p', session_id: 's', trajectory_id: 't', due_at: 0 };
  const batch = (work, store = warehouse) =>
    runBatch(store, { kind: 'process', size: 10, asOf: nowMicros(), work });
  const taken = [];
  const finish = async (jobs) => {
    taken.push(jobs.length);
    return new Map();
  };

  // The first finds the job due, and the second has claimed it and is at work before the first can claim it.
  await queueJobs(warehouse, [job]);
  let release;
  let second;
  const slow = {
    ...warehouse,
    async insert(table, rows) {
      if (!second)
        await new Promise((working) => {
          second = batch(async (jobs) => {
            await new Promise((resolve) => {
              release = resolve;
              working();
            });
            return finish(jobs);
          });
        });
      return warehouse.insert(table, rows);
    },
  };
  await batch(finish, slow);
  release();
  await second;
  expect(taken).toEqual([0, 1]);
  expect(await nextDue(warehouse, 'process')).toBe(Number.POSITIVE_INFINITY);

  await queueJobs(warehouse, [job]);
  const before = nowMicros();
  await batch(async ([claim]) => new Map([[claim, { failed: true, atLeastMs: 600_000 }]]));
  expect(await nextDue(warehouse, 'process')).toBeGreaterThanOrEqual(before + 600e6);

  await queueJobs(warehouse, [job]);
  await batch((jobs) => queueJobs(warehouse, [job]).then(() => finish(jobs)));
  expect(await nextDue(warehouse, 'process')).toBe(0);
});

test('a job that keeps killing the curator is tried alone and set aside, and the others are done', async (context) => {
  const { clickhouse } = await useServers(context, 'clickhouse');
  const warehouse = await openServerWarehouse({ url: clickhouse, namespace: uniqueNamespace() });
  context.onTestFinished(() => warehouse.close());
  await migrate(warehouse, `${ROOT}/schemas/clickhouse`);
  await queueJobs(
    warehouse,
    ['a', 'poison', 'b'].map((trajectory_id) => ({
      project: 'p',
      session_id: 's',
      trajectory_id,
      due_at: 0,
    })),
  );
  const [done, setAside] = [[], []];
  let deaths = 0;
  async function work(jobs) {
    const ids = jobs.map((job) => job.trajectory_id);
    if (ids.includes('poison')) throw new RangeError('Maximum call stack size exceeded');
    done.push(...ids);
    return new Map();
  }
  const onSetAside = (job) => setAside.push(job.trajectory_id);
  while ((await nextDue(warehouse, 'process')) <= nowMicros() && deaths < 10)
    await runBatch(warehouse, { kind: 'process', size: 10, asOf: nowMicros(), work, onSetAside }).catch(
      () => deaths++,
    );
  expect([done.sort(), setAside, deaths]).toEqual([['a', 'b'], ['poison'], 3]);
});
