import { HOOK_NAMES } from './events.ts';
import { fs } from './fields.ts';
import type { Flags } from './flags.ts';

/** Claude Code's own limit on the hook, in seconds. Ours ends it sooner. */
const TIMEOUT_SECONDS = 15;

const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The snippet for settings.json. It names this Node and this script, so it needs no PATH and no npx. */
export function settingsSnippet({ given }: Flags): string {
  if (given.has('--key'))
    throw new Error('Settings files get shared, so give the key in TRIMTAB_API_KEY instead.');
  const words = [
    process.execPath,
    fs.realpathSync(process.argv[1] as string),
    'hook',
    'claude-code',
    ...[...given].flat(),
  ];
  const hooks = [{ type: 'command', command: words.map(quoted).join(' '), timeout: TIMEOUT_SECONDS }];
  return JSON.stringify(
    { hooks: Object.fromEntries(HOOK_NAMES.map((name) => [name, [{ hooks }]])) },
    null,
    2,
  );
}
