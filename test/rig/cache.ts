import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '@trimtab/events';
import { fullSuiteOnly } from './suite.ts';
import { UnavailableError } from './tools.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** In the main checkout, so that git worktrees share their downloads. */
function cacheFolder(): string {
  if (process.env.TRIMTAB_RIG_CACHE) return resolve(process.env.TRIMTAB_RIG_CACHE);
  const git = spawnSync('git', ['rev-parse', '--git-common-dir'], { cwd: ROOT, encoding: 'utf8' });
  const linked = git.status === 0 && existsSync(join(ROOT, '.git'));
  return join(linked ? dirname(resolve(ROOT, git.stdout.trim())) : ROOT, '.cache');
}

/** The cache's folder of that name. It appears whole or not at all, so two processes may fill it at once. */
export async function cached(name: string, fill: (folder: string) => Promise<unknown>): Promise<string> {
  fullSuiteOnly(`a download (${name})`);
  const folder = join(cacheFolder(), name);
  if (existsSync(folder)) return folder;
  await mkdir(dirname(folder), { recursive: true });
  const partial = await mkdtemp(`${folder}.partial-`);
  try {
    await fill(partial);
    await rename(partial, folder);
  } catch (error) {
    await rm(partial, { recursive: true, force: true });
    if (!existsSync(folder)) throw new UnavailableError(`${name} could not be fetched: ${messageOf(error)}`);
  }
  return folder;
}
