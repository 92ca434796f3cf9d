import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '../rig/index.ts';
import { NO_OTHER_FOLDERS } from './coding-agents/programs.ts';
import { BIN, tempDir, trimtab, up } from './harness.ts';

const FILES = {
  'claude-code': '.claude/settings.json',
  codex: '.codex/hooks.json',
  gemini: '.gemini/settings.json',
  qwen: '.qwen/settings.json',
  copilot: '.copilot/hooks/trimtab.json',
  cursor: '.cursor/hooks.json',
  opencode: '.config/opencode/plugins/trimtab.js',
};

/** An empty home, on a machine with no agent. */
function machine() {
  const home = join(tempDir(), "Jo's home");
  const env = {
    HOME: home,
    PATH: join(home, 'bin'),
    XDG_CACHE_HOME: home,
    ...NO_OTHER_FOLDERS,
  };
  const path = (name) => join(home, name);
  return {
    env,
    path,
    run: (args, more = {}, input = '') => trimtab(args, { env: { ...env, ...more }, input }),
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    write(name, content, mode = 0o644) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(path(name), content, { mode });
    },
  };
}

test.each(Object.entries(FILES))(
  '%s is connected in %s once, and disconnected again',
  async (agent, file) => {
    const { run, read, path } = machine();
    const connect = async (...flags) =>
      JSON.parse((await run(['connect', agent, '--json', ...flags])).stdout);
    const { stdout: printed } = await run(['connect', agent, '--print']);
    expect(fs.existsSync(path(file))).toBe(false);
    expect(await connect()).toEqual({ agent, file: path(file), changed: true });
    expect(read(file)).toBe(printed);
    expect(await connect()).toMatchObject({ changed: false });
    const { backup } = await connect('--remove');
    expect(fs.readFileSync(backup, 'utf8')).toBe(printed);
    expect(fs.existsSync(path(file)) ? read(file).replace(/\s|"version": 1/g, '') : 'gone').toBe(
      file.includes('trimtab') ? 'gone' : '{}',
    );
  },
);

test('--before-stop goes into the settings, and is refused for an agent that cannot be sent back', async () => {
  const { run, read, path } = machine();
  await run(['connect', 'codex', '--before-stop']);
  expect(JSON.parse(read(FILES.codex)).hooks.Stop[0].hooks[0].command).toMatch(/ hook codex --before-stop$/);
  expect(await run(['connect', 'opencode', '--before-stop'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('opencode has no event that can send it back to work'),
  });
  expect(fs.existsSync(path(FILES.opencode))).toBe(false);
});

test('a linked, private file with comments stays all three, and its first copy is never overwritten', async () => {
  const { run, read, write, path } = machine();
  const original = '\ufeff{\n  // Mine\n  "theme": "dark"\n}\n';
  write('dotfiles/gemini.json', original, 0o600);
  fs.mkdirSync(path('.gemini'));
  fs.symlinkSync('../dotfiles/gemini.json', path(FILES.gemini));
  await run(['connect', 'gemini', '--project', 'one']);
  await run(['connect', 'gemini'], { TRIMTAB_PROJECT: 'two' });
  expect(read('dotfiles/gemini.json').match(/--project \w+/g)).toEqual(Array(6).fill('--project two'));
  await run(['connect', 'gemini', '--remove']);
  const copy = `${FILES.gemini}.trimtab-1.bak`;
  expect([read('dotfiles/gemini.json'), read(copy)]).toEqual([original, original]);
  expect(fs.lstatSync(path(FILES.gemini)).isSymbolicLink()).toBe(true);
  expect([FILES.gemini, copy].map((name) => fs.statSync(path(name)).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(fs.readdirSync(path('dotfiles'))).toEqual(['gemini.json']);
});

test.each([
  ['codex', '{"hooks": {', 0o644, 'line 1 is not valid JSON'],
  ['codex', Buffer.from('\ufeff{}', 'utf16le'), 0o644, 'it is not UTF-8 text'],
  ['codex', '{}', 0o444, 'it is read-only'],
  ['opencode', 'export const Mine = () => ({});', 0o644, 'it is a plugin that Trimtab did not write'],
])(
  'a file of %s that cannot safely be changed is left as it is (%#)',
  async (agent, content, mode, reason) => {
    const { run, write, path } = machine();
    write(FILES[agent], content, mode);
    const file = path(FILES[agent]);
    expect(await run(['connect', agent])).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(`${file} was left as it is: ${reason}`),
    });
    expect([fs.readFileSync(file), fs.readdirSync(dirname(file)).length]).toEqual([Buffer.from(content), 1]);
  },
);

test('a key is never written, and an agent that keeps its settings elsewhere is followed there', async () => {
  const { run, read, path } = machine();
  expect(await run(['connect', 'codex', '--key', 'hush'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('TRIMTAB_API_KEY'),
  });
  const { stdout } = await run(['connect', 'codex'], { TRIMTAB_API_KEY: 'hush', CODEX_HOME: path('work') });
  expect(stdout).toMatch(/The API key was not written.*trust them in \/hooks/s);
  expect(read('work/hooks.json')).not.toContain('hush');
  await run(['connect', 'claude-code', '--file', path('shop/.claude/settings.local.json')]);
  expect(read('shop/.claude/settings.local.json')).toContain('hook claude-code');
});

test('without an agent it lists those that have a folder or a program here', async () => {
  const { run, write, path } = machine();
  write('bin/qwen', '');
  await run(['connect', 'cursor']);
  expect(await run(['connect'])).toEqual({
    code: 0,
    stdout: `qwen    not connected  ${path(FILES.qwen)}\ncursor  connected      ${path(FILES.cursor)}\n`,
    stderr: expect.stringContaining('Not found: claude-code, codex, gemini, copilot, opencode.'),
  });
});

test('doctor follows a hook from never run, through an outage and a refusal, to heard', async () => {
  const { run, read, env } = machine();
  const [port, key] = [await freePort(), 'a-key-of-some-length'];
  const url = `http://127.0.0.1:${port}`;
  await run(['connect', 'qwen', '--url', url, '--timeout-ms', '10000', '--label', "who=it's $HOME"]);
  const { command } = JSON.parse(read(FILES.qwen)).hooks.SessionStart[0].hooks[0];
  // Qwen Code would expand this itself.
  expect(command).not.toContain('$HOME');
  const fire = (session_id, TRIMTAB_API_KEY) =>
    execSync(command, {
      env: { ...env, TRIMTAB_API_KEY },
      stdio: 'pipe',
      input: JSON.stringify({ session_id, hook_event_name: 'SessionStart' }),
    });
  async function doctor(TRIMTAB_API_KEY) {
    const { code, stdout } = await run(['doctor', '--json'], { TRIMTAB_API_KEY });
    const { servers, agents } = JSON.parse(stdout);
    return { code, servers, qwen: agents.find(({ agent }) => agent === 'qwen') };
  }

  expect(await doctor(key)).toMatchObject({
    code: 1,
    servers: [{ url, reachable: false }],
    qwen: { connected: true, last_run: null },
  });
  fire('first', key);
  expect(await doctor(key)).toMatchObject({
    servers: [{ spooled_events: 1 }],
    qwen: { last_run: { outcome: 'spooled' } },
  });

  const server = await up({ port, settings: { keys: [{ key, roles: ['ingest', 'read'] }] } });
  fire('second', 'wrong');
  expect(await doctor('wrong')).toMatchObject({
    code: 1,
    servers: [{ reachable: true, problems: [expect.stringContaining('would refuse')] }],
    qwen: { problems: [expect.stringContaining('answered 401')] },
  });

  fire('third', key);
  await expect
    .poll(() => doctor(key))
    .toMatchObject({
      code: 0,
      servers: [{ reachable: true, mode: 'local', spooled_events: 0 }],
      qwen: { last_run: { outcome: 'delivered' }, last_heard: expect.any(String) },
    });
  const events = () =>
    server.request('GET', '/v1/sessions/first/events', undefined, { authorization: `Bearer ${key}` });
  await expect
    .poll(async () => (await events()).body.items)
    .toMatchObject([{ labels: { who: "it's $HOME" } }]);
  const { stdout } = await run(['doctor'], { TRIMTAB_API_KEY: key });
  expect(stdout).toMatch(/^qwen +connected +\d+ \w+ ago, delivered +\d+ \w+ ago$/m);
});

test('doctor finds a hook whose program has moved, one that lacks an event, and a broken file', async () => {
  const { run, read, write } = machine();
  const url = `http://127.0.0.1:${await freePort()}`;
  await run(['connect', 'opencode', '--url', url]);
  write(FILES.opencode, read(FILES.opencode).replace(BIN, '/moved/trimtab.js'));
  write(
    FILES['claude-code'],
    JSON.stringify({ hooks: { Stop: [{ hooks: [{ command: `trimtab hook claude-code --url ${url}` }] }] } }),
  );
  write(FILES.cursor, '{');
  const { code, stdout } = await run(['doctor']);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /no hook for SessionStart, .*Interrupt.*cannot be read: line 1.*runs \/moved\/trimtab.js, which is not there/s,
  );
});
