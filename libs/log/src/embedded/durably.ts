import { causeOfFailedCommit, OutageError } from '@trimtab/events';
import type { Database } from 'lmdb';

/** Resolves once the write is on disk. lmdb gives writes that overlap one transaction and one flush. */
export async function durably<T>(db: Pick<Database, 'flushed'>, write: () => Promise<T>): Promise<T> {
  try {
    // A write's own promise resolves at the commit, which is before the flush.
    const [result] = await Promise.all([write(), db.flushed]);
    return result;
  } catch (error) {
    throw new OutageError('the local log', await causeOfFailedCommit(error));
  }
}
