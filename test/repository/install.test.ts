import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../e2e/harness.ts';
import { ROOT, runTool } from '../rig/index.ts';

test("installed from npm pack's tarball in an empty folder, the demo runs", {
  timeout: 600_000,
}, async () => {
  const folder = tempDir();
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  // The global setup has built it already, and another build would pull dist/ from under the other tests.
  await runTool('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], ROOT);
  writeFileSync(join(folder, 'package.json'), '{}');
  await runTool('npm', ['install', '--prefer-offline', '--no-audit', `./trimtab-${version}.tgz`], folder);
  expect(await runTool('npx', ['--no-install', 'trimtab', 'demo', '--exit'], folder)).toContain(
    '### Stall [caution]',
  );
  expect(existsSync(join(folder, 'node_modules/trimtab/dist/web/index.html'))).toBe(true);
});
