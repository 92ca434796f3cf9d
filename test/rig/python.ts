import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveId } from '@trimtab/events';
import { cached, ROOT } from './cache.ts';
import { needTools, orSkip, runTool, type TestContext } from './tools.ts';

export const PYTHON_SDK = join(ROOT, 'libs', 'sdk-python');

// Where this is set, every Python that a test starts would compile the frameworks again.
delete process.env.PYTHONDONTWRITEBYTECODE;

/** The interpreter that environments are made from. */
export const PYTHON = process.env.TRIMTAB_RIG_PYTHON || 'python3';

/** The path of a Python that has these pip requirements. Run its tools with `-m`: their scripts do not work. */
export async function installPython(packages: readonly string[]): Promise<string> {
  if (!PYTHON.includes('/')) needTools(PYTHON);
  const inputs = PYTHON === 'python3' ? packages : [PYTHON, ...packages];
  const folder = await cached(`python-${deriveId(...inputs.toSorted())}`, async (venv) => {
    await runTool(PYTHON, ['-m', 'venv', venv]);
    await runTool(join(venv, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...packages]);
  });
  return join(folder, 'bin', 'python');
}

/** A Python with the frameworks that the SDK is tested on, pytest, mypy and ruff, all at pinned versions. */
export function installSdkRequirements(): Promise<string> {
  const pins = readFileSync(join(PYTHON_SDK, 'tests', 'requirements.txt'), 'utf8')
    .trim()
    .split('\n');
  // Compiling every module of the frameworks would double the time, and few of them are imported.
  return installPython(['--no-deps', '--no-compile', ...pins]);
}

/** `installPython`, skipping the test where that cannot be done. */
export function python(ctx: TestContext, packages: readonly string[]): Promise<string> {
  return orSkip(ctx, installPython(packages));
}
