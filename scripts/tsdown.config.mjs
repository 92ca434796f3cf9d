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
const shared = {
  cwd: root,
  outDir: 'dist',
  platform: 'node',
  target: 'node20.19',
  dts: false,
  deps: { onlyBundle: false },
  logLevel: 'warn',
};

const program = {
  ...shared,
  entry: {
    program: 'services/cli/src/program.ts',
    thread: 'services/server/src/threads/thread.ts',
    'opencode-plugin': 'services/hook/src/opencode/plugin.ts',
    'embedding-process': 'services/curator/src/models/embedding-process.ts',
  },
  format: 'esm',
  fixedExtension: true,
  // Its main entry finds its own files with a require() that no bundler can follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  plugins: [licenses],
};

/** Makes dist's .js files CommonJS, and leaves the other commands to the bundle above. */
const commonJsEntry = {
  name: 'common-js-entry',
  resolveId: (source) => (source === './program.ts' ? { id: './program.mjs', external: true } : undefined),
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "commonjs" }\n' });
  },
};

// The command's entry holds the hook, which starts before an agent's every step. As ES modules it takes a fifth longer.
const command = {
  ...shared,
  entry: { trimtab: 'services/cli/src/main.ts' },
  format: 'cjs',
  outExtensions: () => ({ js: '.js' }),
  outputOptions: { strict: true },
  plugins: [commonJsEntry],
};

export default [program, command];
