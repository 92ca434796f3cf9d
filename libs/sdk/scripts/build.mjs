// Bundles each entry point, with the workspace libraries that it uses, into dist/ as JavaScript and types.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'tsdown';
import { root, runTool } from '../../../scripts/run.mjs';
import { licenses } from '../../../scripts/tsdown.config.mjs';

const cwd = join(root, 'libs/sdk');
const types = join(root, '.cache/sdk-types');
const ENTRIES = { index: 'index', ai: 'ai/index', kafka: 'kafka/index' };
// Only a Kafka topic that is compressed with one of these loads it.
const CODECS = ['lz4-napi', '@bokuweb/zstd-wasm'];

const entries = (folder, extension) =>
  Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, join(folder, path + extension)]));

const shared = {
  cwd,
  config: false,
  platform: 'node',
  fixedExtension: false,
  report: false,
  logLevel: 'warn',
};

await build({
  ...shared,
  entry: entries('src', '.ts'),
  dts: false,
  deps: { onlyBundle: false, neverBundle: CODECS },
  plugins: [licenses],
  // The registry client's HTTP library finds `process` through eval.
  checks: { eval: false },
});

/** Leads an import of a workspace library to the declarations that tsc has just written for it. */
function findDeclarations(specifier) {
  const [, name, path = ''] = /^@trimtab\/([^/]+)\/?(.*)$/.exec(specifier) ?? [];
  if (!name) return undefined;
  return [join(path, 'index.d.ts'), `${path}.d.ts`]
    .map((file) => join(types, name, 'src', file))
    .find(existsSync);
}

rmSync(types, { recursive: true, force: true });
runTool('tsc', ['--project', 'libs/sdk/tsconfig.types.json']);
await build({
  ...shared,
  entry: entries(join(types, 'sdk/src'), '.d.ts'),
  clean: false,
  inputOptions(options) {
    options.plugins = [
      { name: 'workspace', resolveId: { order: 'pre', handler: findDeclarations } },
      options.plugins,
    ];
  },
  // The package's types then need no particular `lib` of their user.
  banner: { dts: '/// <reference lib="es2022" />\n/// <reference lib="esnext.disposable" />' },
  dts: { dtsInput: true, tsconfig: false },
});
