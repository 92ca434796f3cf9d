import { mkdtempSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { removeOldSpools, SPOOL_LIMITS, Spool } from './spool.ts';

const SERVER = { url: new URL('http://127.0.0.1:4318'), key: undefined, project: undefined };
const TOKEN = `ghp_${'0123456789abcdefGHIJ'.repeat(2).slice(0, 36)}`;
const call = (event_id, fields = {}) => ({
  type: 'tool_invoked',
  session_id: 's',
  event_id,
  name: 'bash',
  ...fields,
});
const waiting = (spool) => Spool.read(spool.list()).map((line) => JSON.parse(line));

beforeEach(() => {
  const cache = mkdtempSync(join(tmpdir(), 'trimtab-'));
  vi.stubEnv('XDG_CACHE_HOME', cache);
  return () => rmSync(cache, { recursive: true });
});

test('credentials are masked in text and in parameters, ids are not, and only the owner can look', async () => {
  const spool = new Spool(SERVER);
  await spool.add([call(TOKEN, { params: { password: 'hunter2-x9' }, output: `token ${TOKEN}` })]);
  expect(waiting(spool)).toEqual([
    call(TOKEN, { params: { password: '[masked credential]' }, output: 'token [masked credential]' }),
  ]);
  expect(statSync(dirname(spool.list()[0].file)).mode & 0o777).toBe(0o700);
});

test('events wait only for the server, key and project that they were meant for', async () => {
  await new Spool(SERVER).add([call('e1')]);
  const others = [{ url: new URL('http://127.0.0.1:4319') }, { key: 'another' }, { project: 'shop' }];
  expect([{}, ...others].map((other) => new Spool({ ...SERVER, ...other }).list().length)).toEqual([
    1, 0, 0, 0,
  ]);
});

test.each([
  ['bytes', 2, SPOOL_LIMITS.bytes / 2],
  ['files', SPOOL_LIMITS.files, 1],
])('beyond its limit of %s it drops the oldest events, and counts them', async (_limit, files, bytes) => {
  const spool = new Spool(SERVER);
  await spool.add([call('e1')]);
  const [{ file }] = spool.list();
  rmSync(file);
  for (let at = 0; at < files; at++)
    writeFileSync(join(dirname(file), `${String(at).padStart(15, '0')}-1-3-${bytes}.jsonl`), `${at}\n`);
  await spool.add([call('e2')]);
  const kept = waiting(spool);
  expect([kept.length, kept[0], kept.at(-1), spool.dropped]).toEqual([files, 1, call('e2'), 3]);
});

test('a spool that nothing has touched for 30 days is removed', async () => {
  const [old, recent] = [new Spool(SERVER), new Spool({ ...SERVER, project: 'shop' })];
  for (const [spool, days] of [
    [old, 31],
    [recent, 29],
  ]) {
    await spool.add([call('e1')]);
    const then = Date.now() / 1000 - days * 86_400;
    utimesSync(dirname(spool.list()[0].file), then, then);
  }
  removeOldSpools();
  expect([old.list().length, recent.list().length]).toEqual([0, 1]);
});
