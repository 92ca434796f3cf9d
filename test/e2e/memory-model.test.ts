import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { cached, freePort } from '../rig/index.ts';
import { up } from './harness.ts';
import { run } from './memory/runs.ts';

const upWith = (embeddings) =>
  up({ env: { TRIMTAB_EMBEDDINGS_PROVIDER: 'local' }, settings: { embeddings } });
const search = async (server, body) => (await server.request('POST', '/v1/trajectories/search', body)).body;
const processed = (server) => server.list('/v1/trajectories?min_score=0');

test('the local model finds a run by a paraphrase that shares no word with it', async (context) => {
  const server = await upWith({ cache: await cached('models', async () => {}) });
  const tasks = {
    auth: 'Users cannot log in after resetting their password',
    food: 'Suggest a pasta recipe',
    trip: 'Book flights to Paris',
  };
  await server.send(Object.entries(tasks).flatMap(([id, task]) => run(id, task)));
  await expect.poll(async () => (await processed(server)).length).toBe(3);
  context.skip(/downloading .* failed/.test(server.output.stderr), 'the model cannot be downloaded');

  for (const [query, session_id] of [
    ['authentication broken', 'auth'],
    ['cooking Italian dinner', 'food'],
  ]) {
    expect((await search(server, { query, mode: 'keyword' })).results).toEqual([]);
    expect(await search(server, { query, limit: 1 })).toMatchObject({
      mode: 'semantic',
      notice: null,
      results: [{ trajectory: { session_id, embedding_model: 'Xenova/all-MiniLM-L6-v2' } }],
    });
  }
  const { stdout } = await server.trimtab(['search', '--runs', '--limit', '1', 'air travel']);
  expect(stdout).toMatch(/^trip {2}coder {2}similarity .*\n {2}Book flights to Paris\n/);
});

test('with no network, runs are found by keywords, and the answer says why', async () => {
  const server = await upWith({ hub_url: `http://127.0.0.1:${await freePort()}` });
  await server.send(run('auth', 'Fix the login'));
  await expect.poll(() => processed(server)).toMatchObject([{ embedding_model: null }]);
  expect(await search(server, { query: 'login' })).toMatchObject({
    mode: 'keyword',
    notice: expect.stringMatching(/^Searched by keywords, because .* is not available .*ECONNREFUSED/),
    results: [{ trajectory: { session_id: 'auth' } }],
  });
});

test('a server stops in the middle of a download, and leaves no process behind', async () => {
  // The hub trickles for ever, so only the end of the process that downloads can close the connection.
  const hub = createServer((_, response) => {
    const trickle = setInterval(() => response.write(' '), 100);
    response.on('close', () => clearInterval(trickle));
  });
  await once(hub.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => hub.close().closeAllConnections());
  const server = await upWith({ hub_url: `http://127.0.0.1:${hub.address().port}` });
  const requested = once(hub, 'request');
  await server.send(run('auth', 'Fix the login'));
  const [, download] = await requested;
  const closed = once(download, 'close');
  expect(await server.stop()).toMatchObject({ code: 0 });
  await closed;
});
