import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'lmdb';
import { expect, test, vi } from 'vitest';
import { stateStoreContract } from '../store.contract.ts';
import { openEmbeddedState } from './index.ts';

function openRoot({ onTestFinished }) {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-state-'));
  const root = open({ path, maxDbs: 32 });
  onTestFinished(() => root.close().then(() => rmSync(path, { recursive: true })));
  return root;
}

const openStore = (context) => openEmbeddedState(openRoot(context));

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

test('a checkpoint moves before its commit, and falls back if that fails, whatever has followed it', async (context) => {
  const root = openRoot(context);
  const store = openEmbeddedState(root);
  const { epoch } = await store.checkpoint(0);
  const advance = (offset, next) => store.advance(0, { offset, epoch }, next);
  await advance(0, 10);
  await store.close();

  vi.spyOn(root, 'transaction').mockRejectedValueOnce(new Error('the disk is full'));
  expect(await Promise.all([advance(10, 20), advance(20, 30)])).toEqual([true, true]);
  await store.close();
  expect(await advance(30, 40)).toBe(false);
  expect((await store.checkpoint(0)).offset).toBe(10);
});
