import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { OutageError } from '@trimtab/events';
import { expect, test } from 'vitest';
import { findErased } from '../removal.ts';
import { sqlContract } from '../sql/sql.contract.ts';
import { MIGRATIONS, tempFolder, warehouseContract } from '../warehouse.contract.ts';
import { openEmbeddedWarehouse } from './index.ts';

async function open(ctx, path = join(tempFolder(ctx), "it's {a,b} *é")) {
  const warehouse = await openEmbeddedWarehouse({ path });
  ctx.onTestFinished(() => warehouse.close());
  return warehouse;
}

warehouseContract(open);
sqlContract(open);

test('is an outage once closed', async (ctx) => {
  const warehouse = await open(ctx);
  await warehouse.close();
  await expect(warehouse.ping()).rejects.toThrow(OutageError);
});

test('belongs to one process, and keeps every finished insert through kill -9', async (ctx) => {
  const path = tempFolder(ctx);
  const script = `
    const { openEmbeddedWarehouse } = await import(${JSON.stringify(import.meta.resolve('./index.ts'))});
    const { migrate } = await import(${JSON.stringify(import.meta.resolve('../migrate.ts'))});
    const warehouse = await openEmbeddedWarehouse({ path: ${JSON.stringify(path)} });
    await migrate(warehouse, ${JSON.stringify(MIGRATIONS)});
    for (let n = 0; ; n++) {
      await warehouse.insert('erased_sessions', [{ project: 'p', session_id: String(n) }]);
      console.log(n);
    }`;
  const child = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script]);
  ctx.onTestFinished(() => void child.kill('SIGKILL'));
  const inserted = [];
  createInterface(child.stdout).on('line', (session_id) => inserted.push({ project: 'p', session_id }));
  await expect.poll(() => inserted.length).toBeGreaterThan(20);
  await expect(openEmbeddedWarehouse({ path })).rejects.toThrow('cannot be opened');
  child.kill('SIGKILL');
  await once(child, 'close');

  expect(await findErased(await open(ctx, path), inserted)).toHaveLength(inserted.length);
});
