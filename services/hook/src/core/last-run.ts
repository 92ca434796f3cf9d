import { cacheFolder, makeFolder, readFile, replaceFile } from './cache.ts';
import { parseObject, path } from './fields.ts';

/** How an agent's hook last went, for `trimtab doctor`. */
export interface LastRun {
  readonly at: string;
  readonly outcome: 'delivered' | 'spooled' | 'refused';
  /** The server's reason for a refusal. */
  readonly reason?: string;
}

const fileOf = (agentName: string) => cacheFolder('last-run', `${agentName}.json`);

export function saveLastRun(agentName: string, run: LastRun): void {
  const file = fileOf(agentName);
  if (makeFolder(path.dirname(file))) replaceFile(file, JSON.stringify(run));
}

export function loadLastRun(agentName: string): LastRun | undefined {
  const run = parseObject(readFile(fileOf(agentName)) ?? '');
  return typeof run.at === 'string' ? (run as unknown as LastRun) : undefined;
}
