import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { needTools, orSkip, ROOT, runTool } from '../rig/index.ts';
import { installSdkRequirements, PYTHON_SDK } from '../rig/python.ts';
import { tempDir, up } from './harness.ts';

const [, README_EXAMPLE] = /^```python\n(.*?)^```/ms.exec(
  readFileSync(join(PYTHON_SDK, 'README.md'), 'utf8'),
);

/** A repository that holds the package where this one does, and as it stands in the work tree. */
async function repository() {
  needTools('git');
  const folder = tempDir();
  cpSync(PYTHON_SDK, join(folder, 'libs', 'sdk-python'), { recursive: true });
  cpSync(join(ROOT, '.gitignore'), join(folder, '.gitignore'));
  const settings = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const command of [['init'], ['add', '.'], ['commit', '-m', 'Package']])
    await runTool('git', [...settings, ...command], folder);
  return folder;
}

test('the package works from a wheel and from a git URL, outside the checkout', async (context) => {
  const python = await orSkip(context, installSdkRequirements());
  const [server, origin, wheels] = [await up(), await orSkip(context, repository()), tempDir()];
  const pip = (...args) => runTool(python, ['-m', 'pip', '--quiet', ...args]);
  await pip('wheel', '--wheel-dir', wheels, PYTHON_SDK);
  // Nor does it depend on anything.
  expect(readdirSync(wheels)).toEqual(['trimtab-0.2.0-py3-none-any.whl']);

  const sources = {
    wheel: join(wheels, 'trimtab-0.2.0-py3-none-any.whl'),
    git: `trimtab @ git+file://localhost${origin}#subdirectory=libs/sdk-python`,
  };
  for (const [project, source] of Object.entries(sources)) {
    const target = tempDir();
    await pip('install', '--target', target, source);
    expect(readdirSync(target, { recursive: true })).toEqual(
      expect.arrayContaining(['trimtab/py.typed', 'trimtab/langchain/__init__.py']),
    );
    const env = { TRIMTAB_URL: server.url, TRIMTAB_PROJECT: project, TRIMTAB_CONTEXT_TIMEOUT_MS: '60000' };
    // With -S, only the standard library and the working folder can be imported.
    const { stdout, stderr } = await promisify(execFile)(python, ['-S', '-c', README_EXAMPLE], {
      cwd: target,
      env: { ...process.env, ...env },
    });
    expect([stdout, stderr]).toEqual([expect.stringContaining('Stall'), '']);
  }
});
