import { MAX_MICROS, type Micros } from '@trimtab/events';
import type { Guard, Log, StoredRecord } from '@trimtab/log';
import type { Mask } from '@trimtab/mask';
import type { Price } from '@trimtab/pricing';
import type { Warehouse } from '@trimtab/warehouse';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';

export interface SinkOptions {
  readonly log: Log;
  readonly guard?: Guard;
  readonly warehouse: Warehouse;
  readonly logger: Logger;
  readonly metrics: Registry;
  readonly mask: Mask;
  readonly price: Price;
  /** How long records may gather into one insert while the sink is caught up. Default 100. */
  readonly lingerMs?: number;
}

/** ClickHouse pays for each insert, so a slice is as large as memory allows. Sorted, it reads one stretch of a table. */
export const SLICE = { sessions: 1500, bytes: 3 * 1024 * 1024, sorted: true };

/** A producer sets its record's time, so it may be anything. */
export function receivedAt({ timestampMs }: StoredRecord): Micros {
  return Math.min(Math.max(timestampMs * 1000, 0), MAX_MICROS - 1);
}
