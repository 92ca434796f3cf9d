import { kafkaSettings } from '@trimtab/log/kafka-settings';
import { z } from 'zod';
import { agentSections } from './agents.ts';
import { DEFAULT_PORT } from './constants.ts';
import { memorySections } from './memory.ts';
import { notifySections } from './notify.ts';
import { securitySections } from './security.ts';

const port = z.int().min(0).max(65_535);
const days = z.number().min(0.05).max(36_500);
const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' });
const redisUrls = z
  .string()
  .refine((list) => list.split(',').every((url) => /^\s*rediss?:\/\//.test(url) && URL.canParse(url)), {
    error: 'must be a redis:// or rediss:// URL, or several with commas between',
  });

/** trimtab.yaml. Each value can also be set by the variable TRIMTAB_ and its path, such as TRIMTAB_KAFKA_BROKERS. */
export const settingsSchema = z.strictObject({
  data: z.string().min(1).default('.trimtab'),
  host: z.string().min(1).default('127.0.0.1'),
  port: port.default(DEFAULT_PORT),
  grpc_port: z.union([port, z.literal(false)], 'must be a port number, or false').optional(),
  health_port: port.optional(),
  log_level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).optional(),

  namespace: z
    .string()
    .regex(/^[a-z][a-z0-9_]{0,62}$/, 'must be lower-case letters, digits and underscores')
    .default('trimtab'),
  kafka: kafkaSettings.prefault({}),
  schema_registry_url: httpUrl.optional(),
  redis_url: redisUrls.optional(),
  clickhouse_url: httpUrl.optional(),
  retention_days: days.optional(),
  log_retention_days: days.optional(),

  // These two are checked by the libraries that read them.
  observers: z.unknown().optional(),
  prices: z.unknown().optional(),
  max_age_calls: z.int().min(0).optional(),

  ...agentSections,
  ...securitySections,
  ...memorySections,
  ...notifySections,
});
