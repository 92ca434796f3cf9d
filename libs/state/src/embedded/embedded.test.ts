import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'lmdb';
import { stateStoreContract } from '../store.contract.ts';
import { openEmbeddedState } from './index.ts';

stateStoreContract(({ onTestFinished }) => {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-state-'));
  const root = open({ path, maxDbs: 32 });
  onTestFinished(() => root.close().then(() => rmSync(path, { recursive: true })));
  return openEmbeddedState(root);
});
