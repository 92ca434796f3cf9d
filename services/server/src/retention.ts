import { messageOf } from '@trimtab/events';
import type { Logger } from 'pino';
import type { Settings } from './settings/index.ts';

const HOUR_MS = 3_600_000;

const toMs = (days: number | undefined) => days && days * 24 * HOUR_MS;

/** How long the views and the log keep a record. Undefined is for ever. */
export function retentionOf({ retention_days, log_retention_days = retention_days }: Settings) {
  return { viewsMs: toMs(retention_days), logMs: toMs(log_retention_days) };
}

export function repeatHourly(logger: Logger, work: () => Promise<void>): void {
  setInterval(() => work().catch((error) => logger.warn(messageOf(error))), HOUR_MS).unref();
}
