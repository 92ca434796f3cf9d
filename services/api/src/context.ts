import type { Event } from '@trimtab/events';
import type { Log } from '@trimtab/log';
import type { Mask } from '@trimtab/mask';
import type { Fold } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Warehouse } from '@trimtab/warehouse';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { AccessOptions } from './access.ts';
import type { MemoryOptions } from './routes/memory/index.ts';

export interface ApiOptions {
  readonly mode: 'local' | 'cluster';
  readonly version: string;
  readonly log: Log;
  readonly state: StateStore;
  readonly warehouse: Warehouse;
  /** The configured fold. The api folds nothing live; it renders what the observer saved. */
  readonly fold: Fold;
  readonly mask: Mask;
  readonly access: AccessOptions;
  readonly memory: MemoryOptions;
  /** The folder of the built web app. */
  readonly webRoot: string;
  readonly logger: Logger;
  readonly metrics: Registry;
  /** What keeps this process from being ready; empty when nothing does. */
  problems(): Promise<string[]>;
}

/** What routes work with. */
export interface ApiContext extends ApiOptions {
  /** Resolves once the events are durable in the log. */
  intake(events: readonly Event[]): Promise<void>;
  /** In local mode, makes bulk work give way until the feedback is there. */
  whileAgentWaits<T>(feedback: Promise<T>): Promise<T>;
  /** In local mode, waits briefly until what has been acknowledged can be queried. */
  settled(): Promise<void>;
}

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** Adds one area's routes. Each area has a Fastify scope of its own, so its body parsers affect no other. */
export type Routes = (app: App, context: ApiContext) => void | Promise<void>;
