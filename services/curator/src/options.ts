import type { Guard, Log } from '@trimtab/log';
import type { Mask } from '@trimtab/mask';
import type { LessonSettings, WriteChanges } from '@trimtab/memory';
import type { StateStore } from '@trimtab/state';
import type { Warehouse } from '@trimtab/warehouse';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Counters } from './metrics.ts';
import type { Models } from './process.ts';

export const CURATOR_GROUP = 'curator';

export interface CuratorOptions {
  readonly log: Log;
  readonly guard?: Guard;
  readonly warehouse: Warehouse;
  readonly mask: Mask;
  readonly logger: Logger;
  readonly metrics: Registry;
  readonly models: Models;
  /** How long a session that has not ended must be silent to be captured. Undefined turns capture off. */
  readonly captureIdleMs: number | undefined;
  /** Undefined turns lessons off. */
  readonly lessons?: LessonSettings | undefined;
  /** Whether running sessions are given their agent's baseline. */
  readonly baseline?: boolean;
  /** Opened only once a running session has children, to see whether its budget includes them. */
  readonly openState?: () => Promise<StateStore>;
  /** The curator then shares its cores with intake, and waits while events pour in. */
  readonly localMode?: boolean;
  /** False leaves trajectories unprocessed until a client asks. */
  readonly processInBackground: boolean;
}

/** What a job is done with. */
export interface JobContext extends CuratorOptions {
  readonly write: WriteChanges;
  readonly counters: Counters;
  /** Fires when the curator is stopping. */
  readonly signal: AbortSignal;
  /** Logs a warning, unless it is the same as the last. */
  warn(message: string): void;
}
