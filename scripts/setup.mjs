// Installs and builds with nothing but Node and npm. Both steps are skipped when they are up to date.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addPlatformPackage } from './platform-package.mjs';
import { root, run, runPnpm } from './run.mjs';

const preparing = process.argv.includes('--prepare');

// `pnpm install` runs the prepare script too, and must not be started again from inside itself.
if (preparing && process.env.npm_config_user_agent?.startsWith('pnpm/')) process.exit(0);

if (process.platform === 'win32') {
  console.error(
    "Trimtab's server does not run on Windows. Use WSL2: run `wsl --install`, then clone and start Trimtab inside it.",
  );
  // An install goes on, for the commands that need no server of their own.
  if (!preparing) process.exit(1);
}

function unlessDone(stampPath, inputs, step) {
  const stamp = join(root, stampPath);
  const digest = createHash('sha256').update(inputs).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  step();
  writeFileSync(stamp, digest);
}

function describeTree(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !['node_modules', 'dist', 'sdk-python'].includes(name))
    .map((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? describeTree(path) : `${path} ${statSync(path).mtimeMs}`;
    })
    .join('\n');
}

const lockfile = readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8');

unlessDone('node_modules/.installed', lockfile, () => {
  // npm has filled node_modules its own way when it installs from a git URL.
  if (!existsSync(join(root, 'node_modules/.pnpm')))
    rmSync(join(root, 'node_modules'), { recursive: true, force: true });
  runPnpm(['install', '--frozen-lockfile', '--prod=false', '--ignore-scripts']);
});
addPlatformPackage(root);

const sources = ['libs', 'services', 'schemas', 'scripts'].map((folder) => describeTree(join(root, folder)));
unlessDone('dist/.built', lockfile + sources.join('\n'), () => run(process.execPath, ['scripts/build.mjs']));
