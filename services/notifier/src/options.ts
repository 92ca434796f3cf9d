import type { Severity } from '@trimtab/events';
import type { Log } from '@trimtab/log';
import type { Mask } from '@trimtab/mask';
import type { Match } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';

export interface Receiver {
  /** Stands for it in logs and metrics, where its URL must not. */
  readonly name: string;
  /** Its own consumer group, which makes the topic its queue. */
  readonly group: string;
  readonly url: string;
  readonly format: 'webhook' | 'slack';
  /** A message is signed with each. */
  readonly secrets: readonly string[];
  /** The mildest that it is sent. */
  readonly severity: Severity;
  readonly match: Match;
  /** For how long after an alarm it is sent no other of that session, observer and severity. */
  readonly repeatMs: number;
}

export interface NotifierOptions {
  readonly log: Log;
  readonly state: StateStore;
  readonly mask: Mask;
  /** Where people open the web app. */
  readonly publicUrl: string;
  readonly logger: Logger;
  readonly metrics: Registry;
}
