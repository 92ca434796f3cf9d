import type { EventJson, JsonObject } from '@trimtab/events';
import type { Notes } from './notes.ts';

/** All that is particular to one coding agent. The core does the rest. */
export interface Agent {
  /** The word after `trimtab hook`, and the `agent_id` of its sessions. */
  readonly name: string;
  readonly title: string;
  /** The snippet for the agent's settings.json that makes it run this shell command. */
  settings(command: string): object;
  /** Reads what the agent wrote to standard input. Throws when that is not its hook JSON. */
  read(input: JsonObject): HookCall;
}

/** One run of the hook: what to record, and how to answer the agent. */
export interface HookCall {
  readonly session_id: string;
  readonly notes: Notes;
  /** Their ids derive from the input, so that a hook that runs twice counts once. */
  readonly events: readonly EventJson[];
  /** The output that passes feedback to the model. Undefined where the agent would not pass it on. */
  readonly feedbackOutput: ((feedback: string) => object) | undefined;
  /** The output that shows a message to the person. Undefined where it should not be shown. */
  readonly warningOutput: ((message: string) => object) | undefined;
}
