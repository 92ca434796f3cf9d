import type { MessagePort } from 'node:worker_threads';
import type { Receivers } from '@trimtab/api/receive';
import type { NewRecord } from '@trimtab/log';
import type { Settings } from '../settings/index.ts';
import type { Group } from '../workers.ts';
import type { Parcel } from './channel.ts';
import type { Deliver, LentStores } from './lend.ts';

export interface ThreadData {
  readonly settings: Settings;
  readonly logLevel: string;
  readonly ports: { readonly calls: MessagePort; readonly host: MessagePort };
}

/** What the main thread does for another. */
export interface Host {
  readonly stores: LentStores;
  /** The api's own append, which counts events and paces imports. */
  append(records: Parcel<readonly NewRecord[]>): Promise<void>;
  /** With the process's one local model. */
  embed(text: string): Promise<number[]>;
  /** Together, the poison guard's `inTurn`. */
  beginTurn(id: string, isSuspect: boolean): Promise<void>;
  endTurn(id: string): Promise<void>;
  countPoison(group: string): Promise<void>;
}

/** What another thread does for the main one. */
export interface Thread {
  readonly deliver: Deliver;
  readonly receivers: Receivers;
  startWorker(group: Group): Promise<void>;
  done(group: Group): Promise<void>;
  problem(group: Group): Promise<string | undefined>;
  stop(group: Group): Promise<void>;
  metrics(): Promise<string>;
  ping(): Promise<void>;
}
