import { expect, test } from 'vitest';
import { maskSecretsOf } from './secrets.ts';
import { loadSettings } from './settings/index.ts';

test("a log line loses each spelling of the settings' secrets, and stays JSON", () => {
  const mask = maskSecretsOf(
    loadSettings(
      {},
      {
        TRIMTAB_REDIS_URL: 'redis://:first%2Fword@a,redis://:second+word@b',
        TRIMTAB_SCHEMA_REGISTRY_URL: 'https://app:thirdword@registry',
        TRIMTAB_KAFKA_SASL: '{mechanism: plain, username: application, password: "fourth\\"word"}',
        TRIMTAB_KEYS: '[{key: fifthwordfifthword, roles: [read]}]',
      },
    ),
  );
  const secrets = [
    'first%2Fword',
    'first/word',
    'second+word',
    btoa('app:thirdword'),
    'fourth"word',
    'fifthwordfifthword',
  ];
  expect(JSON.parse(mask(JSON.stringify({ user: 'application', args: secrets })))).toEqual({
    user: 'application',
    args: secrets.map(() => '[masked credential]'),
  });
});
