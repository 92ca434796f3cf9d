import pino from 'pino';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { createProbes } from './app.ts';

test('a request that meets a stopping server is told to try again', async () => {
  const app = createProbes({
    logger: pino({ level: 'silent' }),
    metrics: new Registry(),
    mode: 'local',
    version: '0',
    problems: async () => [],
  });
  let answer;
  // The port is still open while this hook runs.
  app.addHook('preClose', async () => {
    const response = await fetch(`${url}/healthz`);
    answer = [response.status, response.headers.get('retry-after'), await response.json()];
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  expect((await fetch(`${url}/healthz`, { method: 'HEAD' })).status).toBe(200);

  await app.close();
  expect(answer).toEqual([
    503,
    '1',
    { error: 'unavailable', message: 'The server is stopping. Try again shortly.' },
  ]);
});
