import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UsageError } from '@trimtab/events';
import { open, type RootDatabase } from 'lmdb';
import { readServerFile, removeServerFile } from './server-file.ts';

// Format 1: store/ is an LMDB environment with the log and session state, and warehouse/ is ClickHouse's.
const FORMAT = 1;

export interface DataFolder {
  readonly store: RootDatabase;
  readonly warehousePath: string;
  close(): Promise<void>;
}

export class FolderInUseError extends UsageError {}

/** A failed commit also rejects a promise that lmdb keeps to itself. Each writer is told through its own. */
function ignoreFailedCommit(error: unknown): void {
  const cause = (error as { commitError?: Promise<never> } | undefined)?.commitError;
  if (!cause) throw error;
  cause.catch(() => {});
}

function openStore(folder: string): RootDatabase {
  try {
    mkdirSync(join(folder, 'store'), { recursive: true, mode: 0o700 });
    return open({ path: join(folder, 'store'), noSubdir: false, maxDbs: 32 });
  } catch (error) {
    throw new UsageError(`Cannot use ${folder} as the data folder: ${messageOf(error)}`);
  }
}

/** LMDB's reader table is backed by file locks, so unlike a pid file it is right after kill -9 or a reboot. */
function isAttached(store: RootDatabase, pid: number): boolean {
  store.readerCheck();
  return new RegExp(`^\\s*${pid}\\s`, 'm').test(store.readerList());
}

/** Opens the folder for this process alone. */
export async function openDataFolder(folder: string): Promise<DataFolder> {
  const store = openStore(folder);
  process.off('unhandledRejection', ignoreFailedCommit).on('unhandledRejection', ignoreFailedCommit);
  const meta = store.openDB<number, 'format' | 'owner'>('folder', {});
  // This read also takes our place in the reader table.
  const format = meta.get('format') ?? FORMAT;
  const owner = store.transactionSync(() => {
    const pid = meta.get('owner');
    if (format > FORMAT || (pid !== undefined && pid !== process.pid && isAttached(store, pid)))
      return pid ?? 0;
    meta.putSync('format', FORMAT);
    meta.putSync('owner', process.pid);
    return process.pid;
  });
  if (format > FORMAT) {
    await store.close();
    throw new UsageError(
      `The data folder ${folder} has format ${format}, and this release reads ${FORMAT}. Upgrade Trimtab.`,
    );
  }
  if (owner !== process.pid) {
    await store.close();
    const url = readServerFile(folder)?.url;
    throw new FolderInUseError(
      `The data folder ${folder} is already in use by another Trimtab (process ${owner}${url ? `, at ${url}` : ''}). Stop it, or choose another folder with --data.`,
    );
  }
  removeServerFile(folder);
  return {
    store,
    warehousePath: join(folder, 'warehouse'),
    async close() {
      removeServerFile(folder);
      await store.close();
    },
  };
}
