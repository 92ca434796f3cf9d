import { join } from 'node:path';
import { deriveId } from '@trimtab/events';
import { cached } from './cache.ts';
import { needTools, orSkip, runTool, type TestContext } from './tools.ts';

/** The path of a Python that has these pip requirements. Run its tools with `-m`: their scripts do not work. */
export async function installPython(packages: readonly string[]): Promise<string> {
  needTools('python3');
  const folder = await cached(`python-${deriveId(...packages.toSorted())}`, async (venv) => {
    await runTool('python3', ['-m', 'venv', venv]);
    await runTool(join(venv, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...packages]);
  });
  return join(folder, 'bin', 'python');
}

/** `installPython`, skipping the test where that cannot be done. */
export function python(ctx: TestContext, packages: readonly string[]): Promise<string> {
  return orSkip(ctx, installPython(packages));
}
