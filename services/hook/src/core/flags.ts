import type { Server } from './server.ts';

const DEFAULT_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 10_000;
// Not imported from the cli's options.ts, which loads commander.
const DEFAULT_URL = 'http://127.0.0.1:4318';
const WITH_VALUE = ['--url', '--key', '--project', '--timeout-ms'];

export interface Flags {
  readonly server: Server;
  readonly timeoutMs: number;
  readonly printSettings: boolean;
  /** The flags with values, as they were given. */
  readonly given: ReadonlyMap<string, string>;
}

export function readFlags(args: readonly string[], env: NodeJS.ProcessEnv): Flags {
  const given = new Map<string, string>();
  const rest = args.filter((arg) => arg !== '--print-settings');
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [name = '', ...parts] = arg.split('=');
    if (!WITH_VALUE.includes(name))
      throw new Error(`${name} is not a flag of this command. Add --help to see them.`);
    const value = parts.length > 0 ? parts.join('=') : rest.shift();
    if (!value) throw new Error(`${name} needs a value.`);
    given.set(name, value);
  }
  const url = given.get('--url') || env.TRIMTAB_URL || DEFAULT_URL;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new Error(`The server's URL must look like ${DEFAULT_URL}, not ${JSON.stringify(url)}.`);
  const timeoutMs = Number(given.get('--timeout-ms') ?? DEFAULT_TIMEOUT_MS);
  if (!Number.isInteger(timeoutMs) || timeoutMs < 1 || timeoutMs > MAX_TIMEOUT_MS)
    throw new Error(`--timeout-ms must be a whole number from 1 to ${MAX_TIMEOUT_MS}.`);
  const key = (given.get('--key') || env.TRIMTAB_API_KEY)?.trim();
  if (key && /[^ -~]/.test(key)) throw new Error('The API key must be printable ASCII.');
  const project = given.get('--project') || env.TRIMTAB_PROJECT;
  return {
    server: { url: new URL(url), key, project },
    timeoutMs,
    printSettings: args.includes('--print-settings'),
    given,
  };
}
