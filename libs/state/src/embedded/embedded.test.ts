import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'lmdb';
import { expect, test } from 'vitest';
import { stateStoreContract } from '../store.contract.ts';
import { openEmbeddedState } from './index.ts';

function openStore({ onTestFinished }) {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-state-'));
  const root = open({ path, maxDbs: 32 });
  onTestFinished(() => root.close().then(() => rmSync(path, { recursive: true })));
  return openEmbeddedState(root);
}

stateStoreContract(openStore);

test('a save is read before it commits, unless it is going to be refused', async (context) => {
  const store = openStore(context);
  const ref = { project: 'p', session_id: 's' };
  async function readDuringSave(expectedVersion, id) {
    const saved = {
      version: expectedVersion + 1,
      partition: 0,
      offset: 0,
      snapshot: Buffer.from(id),
      pending: [],
    };
    const saving = store.save([{ ref, expectedVersion, eventIds: [id], saved }]);
    const [loaded] = await store.load([{ ref, eventIds: ['a', 'b'] }]);
    return [loaded.saved.version, loaded.seen, ...(await saving)];
  }
  expect(await readDuringSave(0, 'a')).toEqual([1, [true, false], true]);
  expect(await readDuringSave(1, 'a')).toEqual([1, [true, false], false]);
  expect(await readDuringSave(0, 'b')).toEqual([1, [true, false], false]);
  expect(await readDuringSave(1, 'b')).toEqual([2, [true, true], true]);
});
