import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

/** Puts the licence of each bundled package beside the bundle, as LICENSE.<name>. */
export const licenses = {
  name: 'licenses',
  generateBundle(_options, bundle) {
    const modules = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const matches = modules.map((id) => /^\/.*\/node_modules\/(?:@[^/]+\/)?([^/]+)/.exec(id) ?? []);
    for (const [name, folder] of new Map(matches.map(([folder, name]) => [name, folder]))) {
      const file = folder && readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      if (file)
        this.emitFile({
          type: 'asset',
          fileName: `LICENSE.${name}`,
          source: readFileSync(join(folder, file)),
        });
    }
  },
};

// The root package's dependencies stay outside the bundle; workspace packages and everything else go in.
export default {
  cwd: root,
  entry: {
    trimtab: 'services/cli/src/main.ts',
    'opencode-plugin': 'services/hook/src/opencode/plugin.ts',
    'embedding-process': 'services/curator/src/models/embedding-process.ts',
  },
  outDir: 'dist',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: false,
  // Its main entry finds its own files with a require() that no bundler can follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  deps: { onlyBundle: false },
  plugins: [licenses],
  logLevel: 'warn',
};
