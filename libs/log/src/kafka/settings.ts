import { z } from 'zod';

const text = z.string().min(1);
const broker = z.string().regex(/^[^\s:/,]+:\d{1,5}$/, 'must be host:port, such as kafka-1:9092');
const commaList = (value: unknown) =>
  typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;

/** The `kafka:` section of trimtab.yaml. It gives the options of `openKafkaLog`, where the defaults are. */
export const kafkaSettings = z
  .strictObject({
    brokers: z.preprocess(commaList, z.array(broker).min(1)).optional(),
    partitions: z.int().min(1).max(10_000).optional(),
    replication_factor: z.int().min(1).max(9).optional(),
    compression: z.enum(['none', 'gzip', 'snappy', 'lz4', 'zstd']).optional(),
    session_timeout_ms: z.int().min(1000).max(1_800_000).optional(),
    ssl: z.union([z.boolean(), z.strictObject({ ca: text, cert: text, key: text }).partial()]).optional(),
    sasl: z
      .strictObject({
        mechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']),
        username: text,
        password: text,
      })
      .optional(),
  })
  .transform(({ replication_factor, session_timeout_ms, ...rest }) => ({
    ...rest,
    replicationFactor: replication_factor,
    sessionTimeoutMs: session_timeout_ms,
  }));
