import type { JsonObject } from '@trimtab/events';
import type { Goal, Log } from '@trimtab/log';
import type { Mask } from '@trimtab/mask';
import type { Embedder, LessonSettings, Processing, WarmLessons, Withheld } from '@trimtab/memory';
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
import type { ApiKey } from './access/keys.ts';
import type { Append, Intake } from './intake.ts';
import type { Receivers } from './receive/index.ts';

export interface AccessOptions {
  /** With none, the server must listen on loopback only: it then trusts every program on the machine. */
  readonly keys?: readonly ApiKey[];
  /** In local mode: the folder, and the token in it that only its owner can read. */
  readonly owner?: { readonly data: string; readonly token: string };
}

export interface MemoryOptions {
  readonly embedder?: Embedder | undefined;
  /** Summarises, scores and embeds a trajectory's data. Throws ModelError. */
  process(data: JsonObject): Promise<Processing>;
  /** The share of sessions that go without each. Default 0. */
  readonly holdout?: Readonly<Record<Withheld, number>>;
  /** Undefined turns lessons off. */
  readonly lessons?: LessonSettings | undefined;
}

export interface ApiOptions {
  readonly mode: 'local' | 'cluster';
  readonly version: string;
  readonly log: Log;
  readonly state: StateStore;
  readonly warehouse: Warehouse;
  /** The configured fold. The api renders what the observer saved, and folds only to show an earlier block. */
  readonly fold: Fold;
  readonly mask: Mask;
  readonly access: AccessOptions;
  readonly memory: MemoryOptions;
  /** The folder of the built web app. */
  readonly webRoot: string;
  /** Each consumer group with each topic that it reads. */
  readonly groups: readonly Goal[];
  /** Undefined when the log keeps its records for ever. */
  readonly logRetentionMs?: number;
  readonly logger: Logger;
  readonly metrics: Registry;
  /** Gives receivers that run on another thread. Default: they run on this one. */
  readonly receiveElsewhere?: ((append: Append) => Receivers) | undefined;
  /** What keeps this process from being ready; empty when nothing does. */
  problems(): Promise<string[]>;
}

/** What routes work with. */
export interface ApiContext extends ApiOptions {
  readonly intake: Intake;
  readonly receivers: Receivers;
  /** What agents' look-ups go through. Undefined when lessons are off. */
  readonly warmLessons: WarmLessons | undefined;
  /** In local mode, makes imports go in small slices for a while, so that an agent's events are not held up. */
  noteLiveAgent(): void;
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
