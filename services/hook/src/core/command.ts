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
