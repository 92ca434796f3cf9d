import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Event } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { openKafkaLog } from '@trimtab/log/kafka';
import {
  startClickHouse,
  startKafka,
  startRedis,
  startRegistry,
  stopAll,
  uniqueNamespace,
} from '../rig/index.ts';
import { BIN } from './processes.ts';
import { inChunks } from './workload.ts';

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

export async function startCluster() {
  const servers = await Promise.all([
    startKafka({ fullSpeed: true }),
    startRegistry(),
    // As deploy/ runs it.
    startRedis({ args: ['--appendonly', 'yes'] }),
    startClickHouse(),
  ]);
  const [kafka, registry, redis, clickhouse] = servers;

  /** New topics, keys and tables, with these events already in the log. */
  async function namespaceWith(events: Iterable<Event>, partitions: number, bin = BIN) {
    const namespace = uniqueNamespace();
    const env = {
      TRIMTAB_KAFKA_BROKERS: kafka.url,
      TRIMTAB_SCHEMA_REGISTRY_URL: registry.url,
      TRIMTAB_REDIS_URL: redis.url,
      TRIMTAB_CLICKHOUSE_URL: clickhouse.url,
      TRIMTAB_NAMESPACE: namespace,
      TRIMTAB_KAFKA_PARTITIONS: String(partitions),
    };
    await promisify(execFile)(process.execPath, [bin, 'migrate'], { env: { ...process.env, ...env } });
    const log = openKafkaLog({ brokers: [kafka.url], schemaRegistryUrl: registry.url, namespace });
    const codec = createEventCodec(log.schemas);
    let bytes = 0;
    async function append(more: Iterable<Event>): Promise<void> {
      for (const chunk of inChunks(more, 5000)) {
        const records = await codec.encode(chunk);
        for (const { value } of records) bytes += value.length;
        await log.append('events', records);
      }
    }
    await append(events);
    return { namespace, env, log, codec, append, bytes };
  }

  return { kafka, redis, clickhouse, namespaceWith, stop: () => stopAll(servers) };
}
