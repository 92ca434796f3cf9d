import { OutageError } from '@trimtab/events';
import { expect, test } from 'vitest';
import { startProxy, uniqueNamespace, useServers } from '../../../../test/rig/index.ts';
import { sqlContract } from '../sql/sql.contract.ts';
import { warehouseContract } from '../warehouse.contract.ts';
import { openServerWarehouse } from './index.ts';

async function open(ctx, url?) {
  const { clickhouse } = await useServers(ctx, 'clickhouse');
  const warehouse = await openServerWarehouse({ url: url ?? clickhouse, namespace: uniqueNamespace() });
  ctx.onTestFinished(() => warehouse.close());
  return warehouse;
}

warehouseContract(open);
sqlContract(open);

test('is an outage while the server is away, and works when it is back', async (ctx) => {
  const proxy = await startProxy((await useServers(ctx, 'clickhouse')).clickhouse);
  ctx.onTestFinished(() => proxy.stop());
  const warehouse = await open(ctx, proxy.url);
  await warehouse.create();
  await warehouse.command('CREATE TABLE t (n UInt8) ENGINE = MergeTree ORDER BY n');
  await warehouse.insert('t', [{ n: 1 }]);
  await proxy.cut();
  await expect(warehouse.ping()).rejects.toThrow(OutageError);
  await expect(warehouse.query('SELECT 1')).rejects.toThrow(OutageError);
  await expect(warehouse.insert('t', [{ n: 2 }])).rejects.toThrow(OutageError);
  await proxy.mend();
  expect(await warehouse.query('SELECT n FROM t')).toEqual([{ n: 1 }]);
});

test('refuses a URL that is not HTTP without quoting its password', async () => {
  await expect(openServerWarehouse({ url: 'tcp://me:hunter2@127.0.0.1:9000' })).rejects.toThrow(
    /^the ClickHouse URL must look like http:\/\/user:password@host:8123$/,
  );
});
