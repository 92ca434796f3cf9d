import type { Agent } from './agent.ts';
import { fs } from './fields.ts';
import type { Flags } from './flags.ts';

/** The hook's command. It names this Node and this script, so it needs no PATH and no npx. */
export function commandOf(agent: Agent, { given, beforeStop }: Flags): string[] {
  if (given.some(([name]) => name === '--key'))
    throw new Error('Settings files get shared, so give the key in TRIMTAB_API_KEY instead.');
  if (beforeStop && !agent.sendBack)
    throw new Error(`${agent.title} has no event that can send it back to work, so leave out --before-stop.`);
  const flags = [...given.flat(), ...(beforeStop ? ['--before-stop'] : [])];
  return [process.execPath, fs.realpathSync(process.argv[1] as string), 'hook', agent.name, ...flags];
}

// Gemini CLI and Qwen Code expand $NAME anywhere in their settings, even between quotes, so a quote follows each $.
const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''").replaceAll('$', () => "$''")}'`;

export const toShell = (command: readonly string[]) => command.map(quoted).join(' ');

const WORD = /(?:'[^']*'|"[^"]*"|\\.|[^\s'"\\])+/g;
const QUOTING = /'([^']*)'|"([^"]*)"|\\(.)/g;

/** The words of a plain shell command, such as `toShell` writes. */
export const fromShell = (line: string) =>
  (line.match(WORD) ?? []).map((word) => word.replace(QUOTING, '$1$2$3'));
