import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { chdbPackageFor } from '../../scripts/platform-package.mjs';
import { tempDir } from '../e2e/harness.ts';
import { HOST, ROOT, runTool } from '../rig/index.ts';

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const CHDB = realpathSync(join(ROOT, 'node_modules', 'chdb'));
const PLATFORMS = [
  ['darwin', 'arm64'],
  ['darwin', 'x64'],
  ['linux', 'arm64'],
  ['linux', 'x64'],
];

describe('the lock file', () => {
  const readLock = () => parse(readFileSync(join(ROOT, 'pnpm-lock.yaml'), 'utf8'));

  /** Optional packages that an installed package declares, and that neither the lock file nor setup provides. */
  function uncovered({ snapshots }) {
    const store = join(ROOT, 'node_modules', '.pnpm');
    const folders = readdirSync(store);
    const bySetup = PLATFORMS.map((platform) => chdbPackageFor(...platform));
    return Object.entries(snapshots).flatMap(([key, { optional, optionalDependencies: locked = {} }]) => {
      const [id, name] = /^(.+?)@[^(]+/.exec(key);
      const installed = folders.find((folder) => `${folder}_`.startsWith(`${id.replace('/', '+')}_`));
      if (!installed) return optional ? [] : [`${id} is not installed`];
      return Object.keys(manifestIn(join(store, installed, 'node_modules', name)).optionalDependencies ?? {})
        .filter((declared) => !(declared in locked) && !(name === 'chdb' && bySetup.includes(declared)))
        .map((declared) => `${name} lacks ${declared}`);
    });
  }

  test('has every platform that a package declares, unless setup adds it', () => {
    expect(uncovered(readLock())).toEqual([]);
  });

  test('is found wanting when a platform is taken out', () => {
    const lock = readLock();
    const lmdb = Object.keys(lock.snapshots).find((key) => key.startsWith('lmdb@'));
    delete lock.snapshots[lmdb].optionalDependencies['@lmdb/lmdb-darwin-arm64'];
    expect(uncovered(lock)).toEqual(['lmdb lacks @lmdb/lmdb-darwin-arm64']);
  });
});

describe('setup', () => {
  function put(folder, path, content) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }

  /** The real scripts and the real chdb, as a frozen install leaves them where the lock file has no engine. */
  function installedProject() {
    const project = tempDir();
    cpSync(join(ROOT, 'scripts'), join(project, 'scripts'), { recursive: true });
    for (const part of ['package.json', 'dist'])
      cpSync(join(CHDB, part), join(project, 'node_modules/chdb', part), { recursive: true });
    for (const folder of ['libs', 'services', 'schemas', 'dist']) mkdirSync(join(project, folder));
    put(project, 'scripts/build.mjs', '');
    put(project, 'pnpm-lock.yaml', '');
    put(project, 'node_modules/.installed', createHash('sha256').digest('hex'));
    return project;
  }

  /** An npm registry with stand-ins for one package, each of which exports its own name and version. */
  async function startRegistry(name, versions) {
    const requests = [];
    const files = new Map();
    const server = createServer(({ url }, response) => {
      requests.push(url);
      const body = files.get(decodeURIComponent(url));
      response.writeHead(body ? 200 : 404).end(body);
    });
    await once(server.listen(0, HOST), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const url = `http://${HOST}:${server.address().port}`;
    const packument = { name, 'dist-tags': { latest: versions.at(-1) }, versions: {} };
    for (const version of versions) {
      const folder = tempDir();
      put(folder, 'package/package.json', JSON.stringify({ name, version }));
      put(folder, 'package/index.js', `module.exports = '${name}@${version}';`);
      await runTool('tar', ['-czf', 'package.tgz', 'package'], folder);
      files.set(`/${version}.tgz`, readFileSync(join(folder, 'package.tgz')));
      packument.versions[version] = { name, version, dist: { tarball: `${url}/${version}.tgz` } };
    }
    files.set(`/${name}`, JSON.stringify(packument));
    return { url, requests };
  }

  /** Runs Node in the project as if on that platform. */
  function nodeOn([platform, arch], project, args, registry = { url: `http://${HOST}:1` }) {
    const pretend = `Object.defineProperties(process, {
      platform: { value: '${platform}' }, arch: { value: '${arch}' },
      report: { value: { getReport: () => ({ header: { glibcVersionRuntime: '2.36' } }) } } });`;
    const env = {
      PATH: process.env.PATH,
      HOME: tempDir(),
      npm_config_registry: registry.url,
      npm_config_update_notifier: 'false',
      // As under `npm install --global --dry-run .`, whose settings must not reach the download.
      npm_config_global: 'true',
      npm_config_dry_run: 'true',
    };
    const command = ['--import', `data:text/javascript,${encodeURIComponent(pretend)}`, ...args];
    return new Promise((resolve) =>
      execFile(process.execPath, command, { cwd: project, env }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );
  }

  const SETUP = ['scripts/setup.mjs'];
  const LOAD = ['--print', "require('./node_modules/chdb/dist/loader.js').loadNative()"];

  test.for(PLATFORMS)(
    "on %s-%s adds the package that chdb loads, at chdb's version, once",
    async (platform) => {
      const project = installedProject();
      const name = chdbPackageFor(...platform);
      const version = manifestIn(CHDB).optionalDependencies[name];
      const registry = await startRegistry(name, [version, '99.0.0']);
      expect((await nodeOn(platform, project, LOAD)).stderr).toContain('no native binding');
      put(project, `node_modules/${name}/package.json`, '{"version":"1.0.0"}');

      expect(await nodeOn(platform, project, SETUP, registry)).toMatchObject({ code: 0 });
      expect((await nodeOn(platform, project, LOAD)).stdout).toBe(`${name}@${version}\n`);

      registry.requests.length = 0;
      expect(await nodeOn(platform, project, SETUP, registry)).toEqual({ code: 0, stdout: '', stderr: '' });
      expect(registry.requests).toEqual([]);
    },
  );

  test('names the package that it cannot fetch, and leaves no part of it', async () => {
    const project = installedProject();
    const registry = await startRegistry('another', ['1.0.0']);
    expect(await nodeOn(['darwin', 'arm64'], project, SETUP, registry)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Could not fetch @chdb\/lib-darwin-arm64@\S+, which local mode needs/),
    });
    expect(readdirSync(join(project, 'node_modules/@chdb'))).toEqual([]);
  });

  test('on Windows says to use WSL2', async () => {
    expect(await nodeOn(['win32', 'x64'], installedProject(), SETUP)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Trimtab's server does not run on Windows\. Use WSL2[^\n]*\n$/),
    });
  });

  test('on a platform that chdb lacks says what local mode needs, and goes on', async () => {
    expect(await nodeOn(['freebsd', 'x64'], installedProject(), SETUP)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('cannot run on this system (freebsd-x64). They need macOS, or Linux'),
    });
  });
});
