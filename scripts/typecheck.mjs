import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root, runTool } from './run.mjs';

// The web app is checked apart, since it has the browser's globals and not Node's.
for (const config of ['tsconfig.json', 'services/web/tsconfig.json']) {
  if (existsSync(join(root, config))) runTool('tsc', ['--project', config]);
}
