// Lints, formats or type-checks the repository's Python, with the pinned tools that the rig installs.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../test/rig/cache.ts';
import { installSdkRequirements, PYTHON_SDK } from '../test/rig/python.ts';

const TASKS: Record<string, { cwd: string; commands: string[][] }> = {
  lint: {
    cwd: ROOT,
    commands: [
      ['ruff', 'check'],
      ['ruff', 'format', '--check'],
    ],
  },
  format: {
    cwd: ROOT,
    commands: [
      ['ruff', 'format'],
      ['ruff', 'check', '--fix'],
    ],
  },
  typecheck: { cwd: PYTHON_SDK, commands: [['mypy', '--cache-dir', join(ROOT, '.cache', 'mypy')]] },
};

const task = TASKS[process.argv[2] ?? ''];
if (!task) throw new Error(`Name one of ${Object.keys(TASKS).join(', ')}`);
const python = await installSdkRequirements();
for (const command of task.commands) {
  const { status } = spawnSync(python, ['-m', ...command], { cwd: task.cwd, stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
