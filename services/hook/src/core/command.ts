import { fs } from './fields.ts';
import type { Flags } from './flags.ts';

const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The hook as a shell command. It names this Node and this script, so it needs no PATH and no npx. */
export function shellCommand(agentName: string, { given }: Flags): string {
  if (given.has('--key'))
    throw new Error('Settings files get shared, so give the key in TRIMTAB_API_KEY instead.');
  const script = fs.realpathSync(process.argv[1] as string);
  return [process.execPath, script, 'hook', agentName, ...[...given].flat()].map(quoted).join(' ');
}
