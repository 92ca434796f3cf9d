import { type Log, type Topic, waitUntilRead } from '@trimtab/log';

const MAX_WAIT_MS = 2000;
const POLL_MS = 5;

/** Waits until everything now in the log has been folded and stored, or gives up quietly after two seconds. */
export async function settle(log: Log): Promise<void> {
  const deadline = performance.now() + MAX_WAIT_MS;
  const drained = (group: string, topic: Topic) =>
    waitUntilRead(log, { group, topic }, { maxMs: deadline - performance.now(), maxPollMs: POLL_MS });
  await Promise.all([drained('observer', 'events'), drained('sink', 'events')]);
  await drained('sink', 'assessments');
}
