import type { LIMITS } from '@trimtab/events';
import type { Server } from './server.ts';

const DEFAULT_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 10_000;
// Not imported from the cli's options.ts, which loads commander.
const DEFAULT_URL = 'http://127.0.0.1:4318';
const WITH_VALUE = ['--url', '--key', '--project', '--timeout-ms', '--label'];
const SWITCHES = ['--print-settings', '--before-stop'];
// Importing the value would load the schemas. The type holds the two equal.
const LABELS: typeof LIMITS.labels = { count: 32, nameLength: 64, valueLength: 256 };

export interface Flags {
  readonly server: Server;
  readonly timeoutMs: number;
  readonly labels: Readonly<Record<string, string>> | undefined;
  readonly printSettings: boolean;
  /** The agent is sent back to work when Verification objects to its answer. */
  readonly beforeStop: boolean;
  /** The flags with values, as they were given. */
  readonly given: readonly (readonly [name: string, value: string])[];
}

/** Of two pairs with one name, the later wins. */
function readLabels(pairs: readonly string[]): Flags['labels'] {
  const labels = new Map<string, string>();
  for (const pair of pairs) {
    const at = pair.indexOf('=');
    const name = pair.slice(0, Math.max(at, 0)).trim();
    if (!name || name.length > LABELS.nameLength)
      throw new Error(
        `A label in --label or TRIMTAB_LABELS is NAME=VALUE, with a name of 1 to ${LABELS.nameLength} characters, not ${JSON.stringify(pair)}.`,
      );
    labels.set(name, pair.slice(at + 1).trim());
  }
  if (labels.size > LABELS.count)
    throw new Error(`A session has at most ${LABELS.count} labels, not ${labels.size}.`);
  return labels.size > 0 ? Object.fromEntries(labels) : undefined;
}

export function readFlags(args: readonly string[], env: NodeJS.ProcessEnv): Flags {
  const given: [string, string][] = [];
  const rest = args.filter((arg) => !SWITCHES.includes(arg));
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [name = '', ...parts] = arg.split('=');
    if (SWITCHES.includes(name)) throw new Error(`${name} takes no value.`);
    if (!WITH_VALUE.includes(name))
      throw new Error(`${name} is not a flag of this command. Add --help to see them.`);
    const value = parts.length > 0 ? parts.join('=') : rest.shift();
    if (!value) throw new Error(`${name} needs a value.`);
    given.push([name, value]);
  }
  const last = new Map(given);
  const url = last.get('--url') || env.TRIMTAB_URL || DEFAULT_URL;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new Error(`The server's URL must look like ${DEFAULT_URL}, not ${JSON.stringify(url)}.`);
  const timeoutMs = Number(last.get('--timeout-ms') ?? DEFAULT_TIMEOUT_MS);
  if (!Number.isInteger(timeoutMs) || timeoutMs < 1 || timeoutMs > MAX_TIMEOUT_MS)
    throw new Error(`--timeout-ms must be a whole number from 1 to ${MAX_TIMEOUT_MS}.`);
  const key = (last.get('--key') || env.TRIMTAB_API_KEY)?.trim();
  if (key && /[^ -~]/.test(key)) throw new Error('The API key must be printable ASCII.');
  const project = last.get('--project') || env.TRIMTAB_PROJECT;
  return {
    server: { url: new URL(url), key, project },
    timeoutMs,
    labels: readLabels([
      ...(env.TRIMTAB_LABELS ?? '').split(',').filter((pair) => pair.trim()),
      ...given.flatMap(([name, value]) => (name === '--label' ? [value] : [])),
    ]),
    printSettings: args.includes('--print-settings'),
    beforeStop: args.includes('--before-stop'),
    given,
  };
}
