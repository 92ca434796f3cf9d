import { expect, test } from 'vitest';
import { orSkip, runTool } from '../rig/index.ts';
import { installSdkRequirements, PYTHON_SDK } from '../rig/python.ts';

// Each of pytest's tests adds its own result to the run's count.
test("the Python SDK's own tests pass", { timeout: 1_200_000 }, async (context) => {
  const python = await orSkip(context, installSdkRequirements());
  const report = await runTool(python, ['-m', 'pytest', '-q', '--tb=short'], PYTHON_SDK);
  expect(report).toMatch(/^\d+ passed/m);
});
