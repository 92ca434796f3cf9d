import type { Consumer, Guard } from '@trimtab/log';
import { type Logger, pino, stdTimeFunctions } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { maskSecretsOf } from './secrets.ts';
import type { Settings } from './settings/index.ts';
import { openStores, type Stores } from './stores.ts';

/** What the workers of one process share. */
export interface Runtime {
  readonly settings: Settings;
  readonly stores: Stores;
  readonly logger: Logger;
  readonly metrics: Registry;
}

/** Logs are JSON lines on standard error. */
export function createRuntime(settings: Settings, defaultLevel: 'info' | 'warn'): Runtime {
  const logger = pino(
    {
      level: settings.log_level ?? defaultLevel,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      // Clients put what they sent into their errors: Redis's refusal of a password holds the password.
      hooks: { streamWrite: maskSecretsOf(settings) },
    },
    process.stderr,
  );
  const metrics = new Registry();
  // The event-loop monitor wakes at this period, in milliseconds, even when there is nothing to do.
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 500 });
  return { settings, logger, metrics, stores: openStores(settings, logger) };
}

export type StartWorker = (runtime: Runtime, guard: Guard) => Promise<Consumer>;
