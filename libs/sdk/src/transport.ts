import type { Event, Severity } from '@trimtab/events';
import type { Advice } from '@trimtab/observers';
import type { Settings } from './settings.ts';

/** Where events go and feedback comes from: `inline()`, `kafka()`, or HTTP when none is given. */
export interface Transport {
  open(settings: Settings): Channel;
}

/** One client's use of a transport. No method throws or rejects: trouble goes to `onProblem`. */
export interface Channel {
  /** `mayRepeat` is true when the caller chose the event's id. */
  send(event: Event, mayRepeat: boolean): void;
  /** The session's block once all that was sent has been folded, or '' when that cannot be had in time. */
  context(sessionId: string): Promise<string>;
  /**
   * Likewise, but only what is new since a cursor. Without it, the block is given whenever it changes.
   * With `beforeStop`, only what Verification says, of that severity or graver.
   */
  advice?(sessionId: string, since: string, beforeStop?: Severity): Promise<Advice | undefined>;
  /** Whether all that was sent before this call has left the buffer. */
  flush(): Promise<boolean>;
  close(): Promise<boolean>;
}

export const SILENT: Channel = {
  send() {},
  context: async () => '',
  flush: async () => true,
  close: async () => true,
};
