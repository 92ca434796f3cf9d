import { waitUntilRead } from '@trimtab/log';
import type { ApiContext } from '../../context.ts';

const POLL_MS = 10;

/** In local mode, waits until the curator has read the turns that have been acknowledged, and tells whether it has. */
export async function indexed({ mode, log }: ApiContext, maxMs: number): Promise<boolean> {
  return (
    mode !== 'local' ||
    waitUntilRead(log, { group: 'curator', topic: 'events' }, { maxMs, maxPollMs: POLL_MS })
  );
}
