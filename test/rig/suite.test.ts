import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from './index.ts';

// Runs the two suites as .ci/run does, with the real configuration, on sample files that note each test they finish.

mkdirSync(join(ROOT, '.cache'), { recursive: true });
const folder = mkdtempSync(join(ROOT, '.cache', 'suite-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [notes, results, config] = ['notes', 'results', 'config.ts'].map((name) => join(folder, name));

const SAMPLES = {
  'mixed.test.ts': `
    test('a title that changes ' + process.pid, () => note({ task: { name: 'plain' } }));
    test('asks for a tool', (context) => { rig.hasTool('java'); note(context); });
    describe('a shared start', () => {
      let started;
      const start = () => (started ??= (async () => rig.fullSuiteOnly('Kafka'))());
      test.for(['first', 'second'])('%s', async (_, context) => { await start(); note(context); });
    });
    describe('a hook', () => {
      beforeAll(() => rig.fullSuiteOnly('Redis'));
      test('under a hook', note);
    });
    describe('a group that is all quick', () => {
      beforeAll(() => note({ task: { name: 'hook of a quick group' } }));
      test('in a group', note);
    });
    test('fails', (context) => { note(context); throw new Error('on purpose'); });
    test.skip('skipped in both', note);`,
  'on-load.test.ts': `rig.hasTool('xz'); test('asks as it loads', note);`,
  'quick.test.ts': `note({ task: { name: 'loading a quick file' } }); test('all quick', note);`,
  'sample-corpus.test.ts': `test('in a slow file', note);`,
  'broken.test.ts': `throw new Error('on purpose');`,
};

function node(...args) {
  const env = { ...process.env, TEST_RESULTS: results };
  return spawnSync(process.execPath, args, { cwd: ROOT, env, encoding: 'utf8' });
}

function runSuite(...flags) {
  writeFileSync(notes, '');
  const { status } = node('scripts/test.mjs', '--config', config, ...flags);
  const ran = readFileSync(notes, 'utf8').trimEnd().split('\n').sort();
  return { status, ran, closingLine: node('scripts/count-tests.mjs', results, '1').stdout };
}

test('the full suite runs exactly what the quick one left, and the closing line counts each test once', () => {
  const prelude = `
    import { appendFileSync } from 'node:fs';
    import { beforeAll, describe, test } from 'vitest';
    import * as rig from '../../test/rig/index.ts';
    const note = ({ task }) => appendFileSync(${JSON.stringify(notes)}, task.name + '\\n');`;
  for (const [name, source] of Object.entries(SAMPLES)) writeFileSync(join(folder, name), prelude + source);
  writeFileSync(
    config,
    `import real from '../../vitest.config.ts';
    const include = [${JSON.stringify(join(folder, '*.test.ts'))}];
    const exclude = real.test.exclude.filter((pattern) => pattern !== '**/.cache/**');
    export default { test: { ...real.test, include, exclude, globalSetup: [] } };`,
  );

  expect(runSuite()).toEqual({
    status: 1,
    ran: ['all quick', 'fails', 'hook of a quick group', 'in a group', 'loading a quick file', 'plain'],
    closingLine: '3 passed, 2 failed\n',
  });
  expect(runSuite('--all')).toEqual({
    status: 0,
    ran: ['asks as it loads', 'asks for a tool', 'first', 'in a slow file', 'second', 'under a hook'],
    closingLine: '9 passed, 2 failed, 1 skipped\n',
  });
});
