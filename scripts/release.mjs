// Writes the built package to a folder, with its production dependencies at the lock file's versions.
import { resolve } from 'node:path';
import { addPlatformPackage } from './platform-package.mjs';
import { runPnpm } from './run.mjs';

const folder = resolve(process.argv[2] ?? 'release');
// A patch to a package that is bundled, or used only in tests, has nothing to apply to here.
const flags = ['--prod', '--legacy', '--ignore-scripts', '--config.allow-unused-patches=true'];
runPnpm(['--filter', 'trimtab', 'deploy', ...flags, folder]);
addPlatformPackage(folder);
