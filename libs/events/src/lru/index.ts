import { LRUCache } from 'lru-cache';

/** Keeps the `limit` entries that were used most recently. lru-cache's own `max` would set aside room for all at once. */
export const lru = <Value extends {}>(
  limit: number,
  options?: Partial<LRUCache.OptionsBase<string, Value, unknown>>,
) => new LRUCache<string, Value>({ ...options, maxSize: limit, sizeCalculation: () => 1 });

export type Lru<Value extends {}> = LRUCache<string, Value>;
