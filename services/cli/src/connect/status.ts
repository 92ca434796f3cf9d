import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { AGENTS, readFlags, type Server } from '@trimtab/hook';
import { Installation, problemOf } from './installation.ts';

export interface AgentStatus {
  readonly agent: string;
  readonly title: string;
  readonly found: boolean;
  readonly connected: boolean;
  readonly file: string;
  /** Where its hook sends, given this shell's variables. */
  readonly server?: Server;
  /** What keeps the hook from working. */
  readonly problems: string[];
}

function statusOf(installation: Installation): AgentStatus {
  const { agent, file, isFound } = installation;
  const known = { agent: agent.name, title: agent.title, found: isFound, file };
  let hook: ReturnType<Installation['readHook']>;
  try {
    hook = installation.readHook();
  } catch (error) {
    return { ...known, connected: false, problems: [`${file} cannot be read: ${problemOf(error)}.`] };
  }
  if (!hook) return { ...known, connected: false, problems: [] };

  const again = `Run "trimtab connect ${agent.name}" again.`;
  const at = hook.command.indexOf('hook');
  const gone = hook.command.slice(0, at).filter((word) => isAbsolute(word) && !existsSync(word));
  const problems = gone.map((path) => `Its hook runs ${path}, which is not there. ${again}`);
  if (hook.missingEvents.length > 0)
    problems.push(`It has no hook for ${hook.missingEvents.join(', ')}. ${again}`);
  try {
    const { server } = readFlags(hook.command.slice(at + 2), process.env);
    return { ...known, connected: true, server, problems };
  } catch (error) {
    return {
      ...known,
      connected: true,
      problems: [...problems, `Its hook fails: ${(error as Error).message}`],
    };
  }
}

/** Every agent that Trimtab has a hook for, as the user's own settings have it. */
export const agentStatuses = () => AGENTS.map((agent) => statusOf(new Installation(agent)));

/** Rows of cells, with each column as wide as its widest. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}
