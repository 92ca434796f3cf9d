import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command with its output on standard error, which leaves `npm pack`'s own output clean. Exits if it fails. */
export function run(command, args, { cwd = root, env = process.env } = {}) {
  // On Windows, npx and package binaries are batch files.
  const shell = process.platform === 'win32';
  const { status, error } = spawnSync(shell ? `"${command}"` : command, args, {
    cwd,
    env,
    shell,
    stdio: ['ignore', 2, 2],
  });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a binary that the root package depends on. */
export function runTool(name, args, options) {
  run(join(root, 'node_modules', '.bin', name), args, options);
}
