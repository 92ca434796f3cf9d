// Builds the web app into dist/web at the repository's root, where the api looks for it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));
const outDir = join(root, '..', '..', 'dist', 'web');

// A test runner's NODE_ENV would otherwise select React's development build.
process.env.NODE_ENV = 'production';

await build({
  root,
  configFile: false,
  logLevel: 'warn',
  build: {
    outDir,
    emptyOutDir: true,
    // The first releases with light-dark(), which the colours are written in.
    target: ['chrome123', 'firefox120', 'safari17.5'],
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 700,
    license: { fileName: 'licenses.md' },
    rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
  },
});

for (const name of readdirSync(join(outDir, 'assets')).filter((name) => /\.(js|css)$/.test(name))) {
  const path = join(outDir, 'assets', name);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
}
