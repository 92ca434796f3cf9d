import { UsageError } from '@trimtab/events';
import type { Log } from '@trimtab/log';
import type { StateStore } from '@trimtab/state';
import { createWarehouse, type Engine, type Warehouse } from '@trimtab/warehouse';
import type { Logger } from 'pino';
import type { DataFolder } from './data-folder.ts';
import type { Settings } from './settings/index.ts';

/** Each store is opened when first asked for, so a worker needs settings, and loads code, only for its own. */
export interface Stores {
  log(): Promise<Log>;
  state(): Promise<StateStore>;
  warehouse(): Promise<Warehouse>;
  /** In local mode: what the warehouse runs on, to lend to other threads. */
  readonly engine?: () => Promise<Engine>;
  close(): Promise<void>;
}

function required<T>(value: T | undefined, variable: string): T {
  if (value !== undefined) return value;
  throw new UsageError(
    `${variable} is not set. Cluster mode needs TRIMTAB_KAFKA_BROKERS, TRIMTAB_SCHEMA_REGISTRY_URL, TRIMTAB_REDIS_URL and TRIMTAB_CLICKHOUSE_URL; with none of them set, "trimtab up" runs in local mode.`,
  );
}

export function openStores(settings: Settings, logger?: Logger): Stores {
  const opened: { close(): Promise<void> }[] = [];

  function once<T extends { close(): Promise<void> }>(open: () => Promise<T>): () => Promise<T> {
    let opening: Promise<T> | undefined;
    return () => {
      opening ??= open().then((store) => {
        opened.push(store);
        return store;
      });
      return opening;
    };
  }

  async function close(): Promise<void> {
    for (const store of opened.splice(0).reverse()) await store.close();
  }

  if (settings.mode === 'local') {
    const folder = once<DataFolder>(async () =>
      (await import('./data-folder.ts')).openDataFolder(settings.data),
    );
    const engine = once(async () => {
      const path = (await folder()).warehousePath;
      return (await import('@trimtab/warehouse/embedded')).openEmbeddedEngine({ path });
    });
    let warehouse: Promise<Warehouse> | undefined;
    return {
      engine,
      log: once(async () =>
        (await import('@trimtab/log/embedded')).openEmbeddedLog((await folder()).store, { logger }),
      ),
      state: once(async () =>
        (await import('@trimtab/state/embedded')).openEmbeddedState((await folder()).store),
      ),
      warehouse: () => (warehouse ??= engine().then(createWarehouse)),
      close,
    };
  }

  const { namespace, kafka } = settings;
  return {
    log: once(async () => {
      const brokers = required(kafka.brokers, 'TRIMTAB_KAFKA_BROKERS');
      const schemaRegistryUrl = required(settings.schema_registry_url, 'TRIMTAB_SCHEMA_REGISTRY_URL');
      const { openKafkaLog } = await import('@trimtab/log/kafka');
      return openKafkaLog({ ...kafka, brokers, schemaRegistryUrl, namespace, logger });
    }),
    state: once(async () => {
      const url = required(settings.redis_url, 'TRIMTAB_REDIS_URL');
      return (await import('@trimtab/state/redis')).openRedisState({ url, namespace });
    }),
    warehouse: once(async () => {
      const url = required(settings.clickhouse_url, 'TRIMTAB_CLICKHOUSE_URL');
      return (await import('@trimtab/warehouse/server')).openServerWarehouse({ url, namespace });
    }),
    close,
  };
}
