import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError, UsageError } from '@trimtab/events';

const RETRY_MS = 2000;

/** A store that is not up yet is an outage like any other: it is waited out, by default for as long as it takes. */
export async function retryDuringOutage<T>(
  work: () => Promise<T>,
  onOutage: (outage: OutageError) => void,
  maxSeconds = Number.POSITIVE_INFINITY,
): Promise<T> {
  const deadline = performance.now() + maxSeconds * 1000;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof OutageError)) throw error;
      if (performance.now() >= deadline)
        throw new UsageError(`Gave up after ${maxSeconds} s. ${error.message}`);
      onOutage(error);
      await sleep(Math.min(RETRY_MS, deadline - performance.now()));
    }
  }
}
