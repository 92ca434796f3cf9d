import { LRUCache } from 'lru-cache';

/** Keeps the `limit` entries that were used most recently. lru-cache's own `max` would set aside room for all at once. */
export const lru = <Value extends {}>(limit: number) =>
  new LRUCache<string, Value>({ maxSize: limit, sizeCalculation: () => 1 });
