import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PNPM = 'pnpm@10.34.10';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command with its output on standard error, which leaves `npm pack`'s own output clean. Exits if it fails. */
export function run(command, args, { cwd = root, env = process.env, onFailure } = {}) {
  // On Windows, npx and package binaries are batch files.
  const shell = process.platform === 'win32';
  const { status, error } = spawnSync(shell ? `"${command}"` : command, args, {
    cwd,
    env,
    shell,
    stdio: ['ignore', 2, 2],
  });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status === 0) return;
  if (onFailure) console.error(onFailure);
  process.exit(status ?? 1);
}

/** Runs a binary that the root package depends on. */
export function runTool(name, args, options) {
  run(join(root, 'node_modules', '.bin', name), args, options);
}

/** Settings of the npm command that started us, such as --dry-run or --global, are not meant for our own installs. */
export function installEnv() {
  const inherited = /^npm_config_(dry_run|global|prefix|local_prefix|omit|production|package|call|json)$/i;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
}

export function runPnpm(args) {
  run('npx', ['--yes', PNPM, ...args], { env: installEnv() });
}
