import kafkajs from 'kafkajs';
import { uniqueNamespace, useServers } from '../../../../test/rig/index.ts';
import { openKafkaLog } from './index.ts';

/** A migrated log on the shared servers, with its options, and a plain kafkajs client to look at it from outside. */
export async function openShared(ctx, overrides = {}) {
  const { kafka, registry } = await useServers(ctx, 'kafka', 'registry');
  const options = {
    brokers: [kafka],
    schemaRegistryUrl: registry,
    namespace: uniqueNamespace(),
    partitions: 3,
    ...overrides,
  };
  const log = openKafkaLog(options);
  const client = new kafkajs.Kafka({
    brokers: [kafka],
    logLevel: 0,
    retry: { retries: 20, initialRetryTime: 50, maxRetryTime: 1000 },
  });
  const admin = client.admin();
  ctx.onTestFinished(() => Promise.all([log.close(), admin.disconnect()]));
  await log.migrate();
  return { log, options, client, admin, topic: `${options.namespace}.events` };
}

export async function foreignProducer(ctx, client, config = {}) {
  const producer = client.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner, ...config });
  ctx.onTestFinished(() => producer.disconnect());
  await producer.connect();
  return producer;
}

export async function foreignConsumer(ctx, client, topic, config) {
  const consumer = client.consumer({
    groupId: `${topic}.foreign`,
    maxWaitTimeInMs: 100,
    heartbeatInterval: 100,
    ...config,
  });
  ctx.onTestFinished(() => consumer.disconnect());
  await consumer.subscribe({ topic, fromBeginning: true });
  return consumer;
}
