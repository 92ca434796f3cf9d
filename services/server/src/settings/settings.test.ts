import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadSettings } from './index.ts';

const folder = mkdtempSync(join(tmpdir(), 'trimtab-settings-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(content) {
  const config = join(folder, 'trimtab.yaml');
  writeFileSync(config, content);
  return { config };
}

test('with nothing set, it is local mode on the loopback address', () => {
  expect(loadSettings({}, { TRIMTAB_REDIS_URL: '' })).toMatchObject({
    mode: 'local',
    host: '127.0.0.1',
    port: 4318,
    data: resolve('.trimtab'),
  });
});

test("flags win over variables, and variables over the file, whose paths start from the file's folder", () => {
  const flags = { ...file('port: 1\nhost: localhost\nmax_age_calls: 5\ndata: kept\nobservers:\n'), port: 3 };
  expect(loadSettings(flags, { TRIMTAB_PORT: '2', TRIMTAB_MAX_AGE_CALLS: '7' })).toMatchObject({
    port: 3,
    max_age_calls: 7,
    host: 'localhost',
    data: join(folder, 'kept'),
  });
});

test('variables give lists, nested values, text that looks like a number, and YAML', () => {
  const settings = loadSettings(
    {},
    {
      TRIMTAB_KAFKA_BROKERS: 'a:9092, b:9092',
      TRIMTAB_KAFKA_SASL_MECHANISM: 'plain',
      TRIMTAB_KAFKA_SASL_USERNAME: 'u',
      TRIMTAB_KAFKA_SASL_PASSWORD: '0123',
      TRIMTAB_OBSERVERS: '[{use: stall}]',
    },
  );
  expect(settings).toMatchObject({
    mode: 'cluster',
    kafka: { brokers: ['a:9092', 'b:9092'], sasl: { password: '0123' } },
    observers: [{ use: 'stall' }],
  });
});

test.each([
  ['a byte-order mark and CRLF', '\ufeffport: 9\r\n'],
  ['UTF-16', Buffer.from('\ufeffport: 9\r\n', 'utf16le')],
])('reads a file with %s', (_name, content) => {
  expect(loadSettings(file(content), {}).port).toBe(9);
});

test.each([
  ['prot: 1', {}, /trimtab.yaml: Unrecognized key: "prot"/],
  ['- a', {}, /must hold settings/],
  ['port: many', {}, /trimtab.yaml: port: .*expected number/],
  ['', { TRIMTAB_REDIS_URL: 'localhost:6379' }, /^TRIMTAB_REDIS_URL: redis_url: must be a redis:\/\//],
  ['redis_url: "redis://:hunter2@x\nport: 1', {}, /^Cannot read \S+ [^\n]* at line \d+, column \d+$/],
])('names the source and the cause for %j', (content, env, message) => {
  expect(() => loadSettings(file(content), env)).toThrow(message);
});
