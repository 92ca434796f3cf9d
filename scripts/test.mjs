// Runs the quick suite, or the full one with --all. Other arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseCLI } from 'vitest/node';
import { root } from './run.mjs';

const args = process.argv.slice(2).filter((argument) => argument !== '--all');
// Whoever names files wants all of their tests.
const namesFiles = parseCLI(['vitest', 'run', ...args], { allowUnknownOptions: true }).filter.length > 0;
const suite = process.argv.includes('--all') || namesFiles ? 'full' : 'quick';

function node(nodeArgs, env) {
  const options = { cwd: root, env: { ...process.env, ...env }, stdio: 'inherit' };
  return spawnSync(process.execPath, nodeArgs, options).status ?? 1;
}

function vitest(results) {
  const command = ['node_modules/vitest/vitest.mjs', 'run', '--reporter=./test/rig/reporter.ts', ...args];
  return node(command, { TEST_SUITE: suite, TEST_RESULTS: results });
}

// A caller that gathers several runs in one results file prints the closing line itself.
if (process.env.TEST_RESULTS) process.exit(vitest(process.env.TEST_RESULTS));

const folder = mkdtempSync(join(tmpdir(), 'trimtab-results-'));
const results = join(folder, 'results.jsonl');
writeFileSync(results, '');
process.exitCode = vitest(results);
console.log(
  suite === 'quick' ? '\n`npm run test:all` adds the slow tests and those that need more than Node.' : '',
);
node(['scripts/count-tests.mjs', results, String(process.exitCode)]);
rmSync(folder, { recursive: true });
