import { root } from './run.mjs';

// The root package's dependencies stay outside the bundle; workspace packages and everything else go in.
export default {
  cwd: root,
  entry: {
    trimtab: 'services/cli/src/main.ts',
    'embedding-process': 'services/curator/src/models/embedding-process.ts',
  },
  outDir: 'dist',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: false,
  deps: { onlyBundle: false },
  logLevel: 'warn',
};
