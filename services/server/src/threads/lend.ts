import type { Batch, ConsumeOptions, Consumer, Log, NewRecord, Topic } from '@trimtab/log';
import type { SessionRead } from '@trimtab/state';
import type { Engine } from '@trimtab/warehouse';
import type { Stores } from '../stores.ts';
import { asBuffer, fromParcel, type Parcel, toParcel } from './channel.ts';

// The main thread owns the local stores. These are the calls by which another thread uses them.

export type Deliver = (group: string, batch: Parcel<Batch>) => ReturnType<ConsumeOptions['onBatch']>;
type GroupOptions = Omit<ConsumeOptions, 'onBatch'> & { readonly group: string };

export async function lendStores(stores: Stores, engine: Engine, deliver: Deliver) {
  const [log, state] = [await stores.log(), await stores.state()];
  const consumers = new Map<string, Consumer>();
  const lent = {
    log: {
      schemas: log.schemas,
      spans: log.spans,
      offsetAt: log.offsetAt,
      positions: log.positions,
      ping: log.ping,
      append: (topic: Topic, records: Parcel<readonly NewRecord[]>) => log.append(topic, fromParcel(records)),
      async consume(options: GroupOptions): Promise<void> {
        const onBatch = (batch: Batch) => deliver(options.group, toParcel(batch));
        consumers.set(options.group, await log.consume({ ...options, onBatch }));
      },
      done: async (group: string) => consumers.get(group)?.done,
      stop: async (group: string) => consumers.get(group)?.stop(),
    } satisfies Partial<Record<keyof Log | 'done' | 'stop', unknown>>,
    loadSessions: async (reads: readonly SessionRead[]) => toParcel(await state.load(reads)),
    engine: {
      queryText: engine.queryText,
      command: engine.command,
      ping: engine.ping,
      insert: (target: string, structure: string, chunks: readonly Uint8Array[]) =>
        engine.insert(target, structure, chunks.map(asBuffer)),
    },
  };
  return { lent, problemOf: (group: string) => consumers.get(group)?.problem() };
}

export type LentStores = Awaited<ReturnType<typeof lendStores>>['lent'];
