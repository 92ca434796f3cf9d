// Runs every package's scripts/generate.ts. A test beside each one fails when its output is out of date.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, runTool } from './run.mjs';

const packages = ['libs', 'services'].flatMap((group) =>
  readdirSync(join(root, group)).map((name) => join(group, name)),
);
for (const folder of [...packages, 'deploy']) {
  const script = join(folder, 'scripts', 'generate.ts');
  if (existsSync(join(root, script))) runTool('tsx', [script]);
}
