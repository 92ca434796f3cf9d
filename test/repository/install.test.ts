import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { tempDir } from '../e2e/harness.ts';
import { ROOT, runTool } from '../rig/index.ts';

// Each way to install Trimtab, from the files that a clone has, ending in the demo.

const LONG = { timeout: 600_000 };
const FEEDBACK = '### Stall [caution]';
const WARNING = /.*(EBADENGINE|unsupported engine|deprecat).*/gi;

// What `npm test` sets for its scripts would lead these commands back to this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(TRIMTAB_|NODE_ENV$|npm_(?!config_)|npm_config_(local_prefix|loglevel)$)/.test(name),
  ),
);
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

/** Gives all that the command line printed. */
async function shell(line, cwd) {
  const { stdout, stderr } = await promisify(execFile)('sh', ['-c', line], { cwd, env });
  return stdout + stderr;
}

async function freshClone() {
  const clone = tempDir();
  const listed = await runTool('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT);
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(clone, file));
  return clone;
}

describe('in a fresh clone', LONG, () => {
  let clone;
  let started;
  beforeAll(async () => {
    clone = await freshClone();
    started = await shell('npm start -- --exit', clone);
  }, LONG.timeout);

  test('npm start runs the demo, with no warning about Node or a deprecated package', () => {
    expect(started).toContain(FEEDBACK);
    expect(started.match(WARNING)).toBeNull();
  });

  test('npm install -g gives a command that runs the demo, with no such warning', async () => {
    const prefix = tempDir();
    const installed = await shell(`npm install -g --no-audit --prefix '${prefix}' .`, clone);
    expect(await shell('bin/trimtab demo --exit', prefix)).toContain(FEEDBACK);
    expect(installed.match(WARNING)).toBeNull();
  });

  test('the packed tarball installs in an empty folder and runs the demo, with no such warning', async () => {
    const folder = tempDir();
    await shell(`npm pack --silent --pack-destination '${folder}'`, clone);
    writeFileSync(join(folder, 'package.json'), '{}');
    const installed = await shell('npm install --prefer-offline --no-audit ./trimtab-*.tgz', folder);
    expect(await shell('npx --no-install trimtab demo --exit', folder)).toContain(FEEDBACK);
    expect(existsSync(join(folder, 'node_modules/trimtab/dist/web/index.html'))).toBe(true);
    expect(installed.match(WARNING)).toBeNull();
  });

  test('the demo runs on Node 24', async () => {
    const demo = `node --version && node ${join(clone, 'dist/trimtab.js')} demo --exit`;
    const printed = await shell(`npx --yes --package node@24 --call '${demo}'`, tempDir());
    expect(printed).toMatch(/^v24\./);
    expect(printed).toContain(FEEDBACK);
    expect(printed.match(WARNING)).toBeNull();
  });
});

test("the Dockerfile's build steps make a folder that runs the demo by itself", LONG, async () => {
  const [source, app] = [await freshClone(), join(tempDir(), 'app')];
  const [, buildStage] = readFileSync(join(ROOT, 'deploy/Dockerfile'), 'utf8').split(/^FROM .*/m);
  for (const [, line] of buildStage.matchAll(/^RUN (.*)/gm)) await shell(line, source);
  renameSync(join(source, 'release'), app);
  rmSync(source, { recursive: true });
  expect(await shell('node dist/trimtab.js demo --exit', app)).toContain(FEEDBACK);
});
