import { expect, test } from 'vitest';
import { maskSecretsOf } from '../secrets.ts';
import { loadSettings } from './index.ts';

const load = (...notify) => loadSettings({}, { TRIMTAB_NOTIFY: JSON.stringify(notify) });
const url = 'https://hooks.test/T0/B0/token';
const secret = 'whsec_c2VjcmV0c2VjcmV0';

test('a receiver keeps its name when others are added and its filters change, and a URL may serve twice', () => {
  const [{ name }] = load({ url }).notify;
  const names = load({ url: 'https://other.test' }, { url, severity: 'info' }, { url }).notify.map(
    (one) => one.name,
  );
  expect([names[1], new Set(names).size]).toEqual([name, 3]);
});

test.each([
  [[{ url: 'hooks.test/token' }], 'notify.0.url: must be an http'],
  [[{ url, secret: 'token' }], 'notify.0.secret.0: must be whsec_'],
  [[{ url, secret: 'whsec_token' }], 'must be whsec_ and then base64'],
  [[{ url, secret, format: 'slack' }], 'notify.0.secret: is for webhooks only'],
  [[{ url, severity: 'critical' }], 'notify.0.severity'],
  [[{ url, match: { agent: 'ci' } }], 'notify.0.match'],
  [Array(2).fill({ url, name: 'a' }), 'must not use one name twice'],
])('%j is refused, and its secrets are not repeated', (notify, problem) => {
  expect(() => load(...notify)).toThrow(problem);
  expect(() => load(...notify)).not.toThrow('token');
});

test("a log line loses a receiver's URL and secret", () => {
  expect(maskSecretsOf(load({ url, secret }))(`${url} ${secret}`)).toBe(
    '[masked credential] [masked credential]',
  );
});
