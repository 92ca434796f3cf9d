import type { Consumer, Guard, inTurn } from '@trimtab/log';
import type { Embedder } from '@trimtab/memory';
import { type Logger, pino, stdTimeFunctions } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { maskSecretsOf } from './secrets.ts';
import type { Settings } from './settings/index.ts';
import { openStores, type Stores } from './stores.ts';

/** A registry that also shows the metrics of other threads. */
export class ProcessMetrics extends Registry {
  readonly #threads: (() => Promise<string>)[] = [];

  include(thread: () => Promise<string>): void {
    this.#threads.push(thread);
  }

  override async metrics(): Promise<string> {
    const texts = await Promise.all([super.metrics(), ...this.#threads.map((thread) => thread())]);
    return texts.filter((text) => text.trim()).join('\n');
  }
}

/** What the workers of one thread share. */
export interface Runtime {
  readonly settings: Settings;
  readonly stores: Stores;
  readonly logger: Logger;
  readonly metrics: ProcessMetrics;
  /** On another thread: the things that a process has only once. */
  readonly mainThread?: {
    readonly embed: Embedder['embed'];
    readonly inTurn: typeof inTurn;
    countPoison(group: string): void;
  };
}

/** Logs are JSON lines on standard error. */
export function createLogger(settings: Settings, level: string): Logger {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      // Clients put what they sent into their errors: Redis's refusal of a password holds the password.
      hooks: { streamWrite: maskSecretsOf(settings) },
    },
    process.stderr,
  );
}

export function createRuntime(settings: Settings, defaultLevel: 'info' | 'warn'): Runtime {
  const logger = createLogger(settings, settings.log_level ?? defaultLevel);
  const metrics = new ProcessMetrics();
  // The event-loop monitor wakes at this period, in milliseconds, even when there is nothing to do.
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 500 });
  return { settings, logger, metrics, stores: openStores(settings, logger) };
}

export type StartWorker = (runtime: Runtime, guard: Guard) => Promise<Consumer>;
