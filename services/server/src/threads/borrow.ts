import type { ConsumeOptions, Log } from '@trimtab/log';
import type { StateStore } from '@trimtab/state';
import { createWarehouse } from '@trimtab/warehouse';
import { transfer } from 'comlink';
import type { Stores } from '../stores.ts';
import { fromParcel, toParcel } from './channel.ts';
import type { Deliver, LentStores } from './lend.ts';

const ownerOnly = () => Promise.reject(new Error('only the main thread may do this to the local stores'));

/** The main thread's stores, as far as another thread may use them. `deliver` is for the main thread to call. */
export function borrowStores(lent: LentStores): { stores: Stores; deliver: Deliver } {
  const readers = new Map<string, { onBatch: ConsumeOptions['onBatch']; stopping: AbortController }>();

  const log: Log = {
    schemas: {
      register: (topic, schema) => lent.log.schemas.register(topic, schema),
      lookup: (ref) => lent.log.schemas.lookup(ref),
    },
    append: (topic, records) => lent.log.append(topic, toParcel(records)),
    spans: (topic) => lent.log.spans(topic),
    offsetAt: (topic, partition, timestampMs) => lent.log.offsetAt(topic, partition, timestampMs),
    positions: (group, topic) => lent.log.positions(group, topic),
    ping: () => lent.log.ping(),
    async consume({ onBatch, group, ...options }) {
      if (!group) return ownerOnly();
      const stopping = new AbortController();
      readers.set(group, { onBatch, stopping });
      await lent.log.consume({ ...options, group });
      return {
        done: lent.log.done(group),
        // The main thread waits out outages, and knows of them.
        problem: () => undefined,
        stop() {
          const stopped = lent.log.stop(group);
          stopping.abort();
          return stopped;
        },
      };
    },
    migrate: ownerOnly,
    forget: ownerOnly,
    retain: ownerOnly,
    close: ownerOnly,
  };

  const state: Pick<StateStore, 'load'> = {
    load: async (reads) => fromParcel(await lent.loadSessions(reads)),
  };

  const warehouse = createWarehouse({
    queryText: (sql, format, options) => lent.engine.queryText(sql, format, options),
    command: (sql) => lent.engine.command(sql),
    ping: () => lent.engine.ping(),
    insert(target, structure, chunks) {
      const copies = chunks.map((chunk) => new Uint8Array(chunk));
      return lent.engine.insert(
        target,
        structure,
        transfer(
          copies,
          copies.map(({ buffer }) => buffer),
        ),
      );
    },
    create: ownerOnly,
    close: ownerOnly,
  });

  return {
    stores: {
      log: async () => log,
      state: async () => state as StateStore,
      warehouse: async () => warehouse,
      close: ownerOnly,
    },
    async deliver(group, batch) {
      const reader = readers.get(group);
      return reader?.onBatch(fromParcel(batch), reader.stopping.signal);
    },
  };
}
