import type { Severity } from '@trimtab/events';
import type { ObserverContext } from './context.ts';

/** The words of an assessment. */
export interface Report {
  readonly summary: string;
  readonly observations?: readonly {
    readonly category: string;
    readonly description: string;
    readonly evidence?: string;
    readonly call_indexes?: readonly number[];
  }[];
  readonly suggestions?: readonly string[];
}

interface FindingKind {
  /** Default info. */
  readonly severity?: Severity;
  /**
   * Names something that goes on over many calls. The agent hears of a pattern once, and again only when its
   * severity rises. Without one, every finding becomes an assessment.
   */
  readonly pattern?: string;
}

/** `report` puts off the wording until it is needed: most findings of a pattern are never shown. */
export type Finding = FindingKind & (Report | { report(): Report });

/** Every method must be pure and synchronous: the same events are folded inline, on the stream and in replay. */
export interface Observer<Memory = unknown> {
  readonly name: string;
  /** Applies when the configuration names none. Default: on every call. */
  readonly defaultTrigger?: Trigger;
  /** True lets it speak at `session_ended` too. */
  readonly runsAtEnd?: boolean;
  /** Sees every event, and gives the JSON value that `context.memory` holds from then on. */
  remember?(context: ObserverContext<Memory>): Memory | undefined;
  /** For the `on_change` trigger: whether this event, of any type, calls for a fresh look. */
  hasChanged?(context: ObserverContext<Memory>): boolean;
  /** Asked after the trigger has fired. False skips this run. */
  shouldRun?(context: ObserverContext<Memory>): boolean;
  /** Giving nothing takes the observer's last assessment out of the context block. */
  observe(context: ObserverContext<Memory>): Finding | null | undefined;
}

/** An observer runs when any of these holds. All but `on_change` are checked after a tool call. */
export interface Trigger {
  readonly every_n_calls?: number;
  readonly after_consecutive_errors?: number;
  readonly every_n_seconds?: number;
  readonly on_every_call?: boolean;
  readonly on_change?: boolean;
}

export interface ObserverConfig {
  readonly observer: Observer;
  readonly trigger?: Trigger;
}
