import { randomBytes } from 'node:crypto';
import { fullSuiteOnly } from './suite.ts';
import { orSkip, type TestContext, UnavailableError } from './tools.ts';

export type ServerName = 'kafka' | 'registry' | 'redis' | 'clickhouse';

/** Where test files ask the run's main process for a shared server. */
export const RIG_URL_VARIABLE = 'TRIMTAB_RIG_URL';

async function addressOf(name: ServerName): Promise<string> {
  const rig = process.env[RIG_URL_VARIABLE];
  if (!rig) throw new Error('Shared servers exist only under vitest. Start one of your own.');
  const response = await fetch(`${rig}/${name}`);
  const text = await response.text();
  if (response.ok) return text;
  throw response.status === 503
    ? new UnavailableError(`no ${name} to test against: ${text}`)
    : new Error(text);
}

/** The addresses of servers that the whole run shares. Each starts when it is first asked for. */
export async function sharedServers<Name extends ServerName>(
  ...names: Name[]
): Promise<Record<Name, string>> {
  // ClickHouse comes with the chdb package.
  for (const name of names) if (name !== 'clickhouse') fullSuiteOnly(name);
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await addressOf(name)])));
}

/** `sharedServers`, skipping the test where they cannot be had. `kafka` is `host:port`; the rest are URLs. */
export function useServers<Name extends ServerName>(
  ctx: TestContext,
  ...names: Name[]
): Promise<Record<Name, string>> {
  return orSkip(ctx, sharedServers(...names));
}

/** Keeps a test's topics, keys and database apart from the others' on a shared server. */
export function uniqueNamespace(): string {
  return `t${randomBytes(6).toString('hex')}`;
}
