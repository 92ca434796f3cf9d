// Builds the command into dist/, then each package that has a build of its own (the web app and the SDK).
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'tsdown';
import { root, run } from './run.mjs';

// Through its API, since its command warns that a later release will drop Node 20.
await build({ config: join(root, 'scripts/tsdown.config.mjs'), logLevel: 'error' });
for (const folder of ['services/web', 'libs/sdk']) {
  const cwd = join(root, folder);
  if (existsSync(join(cwd, 'scripts/build.mjs'))) run(process.execPath, ['scripts/build.mjs'], { cwd });
}
