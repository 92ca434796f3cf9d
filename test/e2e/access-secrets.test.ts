import { expect, onTestFinished, test } from 'vitest';
import { startRedis } from '../rig/index.ts';
import { clusterEnv, httpClient, launch, trimtab } from './harness.ts';

// None of these looks like a credential, so only knowing the settings, or never printing them, keeps them out.
const [KEY, WRONG_KEY] = ['plainwordsapikeyone', 'plainwordsapikeytwo'];
const PASSWORD = 'plain/words@here';
const SECRETS = new RegExp(
  ['plainwords', 'plain.{1,3}words', btoa(`app:${PASSWORD}`).slice(0, 20)].join('|'),
  'i',
);
const withPassword = (url) => url.replace('://', `://app:${encodeURIComponent(PASSWORD)}@`);

/** Runs a worker until it has complained, and gives all that it showed. */
async function shownBy(worker, env, complaint) {
  const process = launch(['run', worker, '--port', '0'], { env: { ...env, TRIMTAB_LOG_LEVEL: 'debug' } });
  await process.printed(complaint);
  const { stdout, stderr } = await process.stop('SIGKILL');
  return stdout + stderr;
}

test('no key or password reaches a log, an error, /readyz or /metrics', async (context) => {
  const good = {
    ...(await clusterEnv(context)),
    TRIMTAB_KEYS: JSON.stringify([{ key: KEY, roles: ['admin'] }]),
  };
  expect(await trimtab(['migrate'], { env: good })).toMatchObject({ code: 0 });
  const redis = await startRedis({ args: ['--requirepass', 'another'] });
  onTestFinished(() => redis.stop());
  const wrong = {
    redis: { TRIMTAB_REDIS_URL: withPassword(redis.url) },
    clickhouse: { TRIMTAB_CLICKHOUSE_URL: withPassword(good.TRIMTAB_CLICKHOUSE_URL) },
    // Redis is no registry, so every request to it fails.
    registry: { TRIMTAB_SCHEMA_REGISTRY_URL: withPassword(redis.url.replace('redis:', 'http:')) },
    kafka: {
      TRIMTAB_KAFKA_SASL: JSON.stringify({ mechanism: 'plain', username: 'app', password: PASSWORD }),
    },
  };

  async function api() {
    const env = { ...good, ...wrong.redis, ...wrong.registry, ...wrong.kafka, TRIMTAB_LOG_LEVEL: 'debug' };
    const server = launch(['run', 'api', '--port', '0'], { env });
    const [, url] = await server.printed(/"url":"([^"]+)"/);
    const client = httpClient(url, { authorization: `Bearer ${KEY}` });
    const answers = await Promise.all([
      client.request('GET', '/readyz'),
      client.request('POST', '/v1/events', { type: 'session_started', session_id: 's' }),
      client.request('GET', '/v1/sessions/s/context'),
      client.request('GET', `/v1/sessions/s/context?key=${WRONG_KEY}`, undefined, {
        authorization: `Bearer ${WRONG_KEY}`,
      }),
      client.request('GET', '/metrics'),
    ]);
    expect(answers.map(({ status }) => status >= 400)).toEqual([true, true, true, true, false]);
    expect(answers[4].body).toContain('\ntrimtab_ready 0\n');
    const { stdout, stderr } = await server.stop('SIGKILL');
    expect(stderr).toMatch(/Redis/);
    return stdout + stderr + JSON.stringify(answers.map(({ body }) => body));
  }

  const shown = await Promise.all([
    api(),
    shownBy('observer', { ...good, ...wrong.redis }, /WRONGPASS|password/i),
    shownBy('sink', { ...good, ...wrong.clickhouse }, /Authentication failed|password/i),
    shownBy('sink', { ...good, ...wrong.kafka }, /SASL/i),
  ]);
  for (const text of shown) expect(text).not.toMatch(SECRETS);
});

test('a mistake in the settings is named without quoting the secret beside it', async () => {
  const mistakes = [
    [{ TRIMTAB_KEYS: `[{key: ${KEY}, roles: [root]}]` }, /keys\.0\.roles\.0.*ingest/],
    [{ TRIMTAB_KEYS: `[{key: ${KEY}, role: read}]` }, /keys\.0\.roles: must be a list/],
    [{ TRIMTAB_KEYS: `[{key: ${KEY}, roles: [read]` }, /TRIMTAB_KEYS: keys/],
    [{ TRIMTAB_KEYS: `[{key: ${KEY}, roles: [read]}, {key: ${KEY}, roles: [admin]}]` }, /one key twice/],
    [
      { TRIMTAB_KEYS: '[{key: plainwords, roles: [read]}, {roles: [read]}]' },
      /16 to 256.*\n.*either key or sha256/s,
    ],
    [{ TRIMTAB_REDIS_URL: withPassword('reddis://cache') }, /redis_url: must be/],
  ];
  const results = await Promise.all(mistakes.map(([env]) => trimtab(['keys', 'list'], { env })));
  for (const [at, { code, stderr }] of results.entries()) {
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(mistakes[at][1]) });
    expect(stderr).not.toMatch(SECRETS);
  }
});
