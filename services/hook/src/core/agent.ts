import type { JsonObject } from '@trimtab/events';
import { text } from './fields.ts';
import type { Firing } from './firing.ts';
import type { Session } from './session.ts';
import { toShell } from './shell.ts';

/** All that is particular to one coding agent. The core does the rest. */
export interface Agent {
  /** The word after `trimtab hook`, and the `agent_id` of its sessions. */
  readonly name: string;
  readonly title: string;
  /** Its commands. One on the PATH shows that it is installed. */
  readonly programs: readonly string[];
  /** Where it keeps the user's settings. */
  folder(home: string, env: NodeJS.ProcessEnv): string;
  /** The file in that folder that the hook goes into. */
  readonly file: string;
  /** What makes the agent run this command: JSON to merge into the file, or the whole text of a plugin. */
  settings(command: readonly string[]): HookSettings | string;
  /** What the user must still do once it is connected. */
  readonly nextStep?: string;
  /**
   * The top-level session that the input is of. Undefined when the input is not to be recorded.
   * Throws when it is not this agent's hook JSON.
   */
  sessionOf(input: JsonObject): string | undefined;
  /** Records what the firing stands for. No other hook of the session runs this at the same time. */
  read(firing: Firing): Answer;
  /** The output of its stop event that makes it go on with this advice. Left out where it has no such event. */
  sendBack?(advice: string): object;
}

export interface HookSettings {
  readonly version?: number;
  /** By the name of the agent's event. */
  readonly hooks: Readonly<Record<string, readonly object[]>>;
}

/** How to answer the agent. */
export interface Answer {
  /** Left out where the agent takes no advice. */
  readonly advice?: {
    readonly session: Pick<Session, 'id' | 'notes'>;
    /** The output that passes it on. Left out where the agent would drop it: the advice is then kept for the next chance. */
    output?(text: string): object;
  };
  /** The output that shows a message to the person. Left out where it should not be shown. */
  warning?(message: string): object;
}

/** An agent's own limit on the hook. Ours, twice `--timeout-ms` at the very most, ends it sooner. */
export const TIMEOUT_SECONDS = 30;

export const notHookJson = ({ title }: Agent, fields: string) =>
  new Error(`Standard input must be ${title}'s hook JSON, with ${fields}.`);

// Claude Code's forms of input, settings and output, which Codex, Gemini CLI and Qwen Code have taken over.

/** Undefined for an event that `hooks` does not have. */
export function sessionIdOf(agent: Agent, hooks: object, input: JsonObject): string | undefined {
  const [session, name] = [text(input.session_id), text(input.hook_event_name)];
  if (!session || !name) throw notHookJson(agent, 'session_id and hook_event_name');
  return Object.hasOwn(hooks, name) ? session : undefined;
}

export function groupedHooks(
  events: readonly string[],
  command: readonly string[],
  timeoutOf: (event: string) => number = () => TIMEOUT_SECONDS,
): HookSettings {
  const groupsOf = (event: string) => [
    { hooks: [{ type: 'command', command: toShell(command), timeout: timeoutOf(event) }] },
  ];
  return { hooks: Object.fromEntries(events.map((event) => [event, groupsOf(event)])) };
}

export const blockStop = (reason: string) => ({ decision: 'block', reason });

export function contextAnswer(input: JsonObject, advised: Pick<Session, 'id' | 'notes'> | false): Answer {
  const hookEventName = input.hook_event_name;
  const output = (additionalContext: string) => ({
    hookSpecificOutput: { hookEventName, additionalContext },
  });
  return {
    advice: advised ? { session: advised, output } : undefined,
    // Only at the start, so that the person is told once a session.
    warning: hookEventName === 'SessionStart' ? (systemMessage) => ({ systemMessage }) : undefined,
  };
}
