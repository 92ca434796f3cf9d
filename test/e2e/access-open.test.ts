import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { tempDir, trimtab, up } from './harness.ts';

let server;
beforeAll(async () => {
  server = await up();
});

/** Unlike fetch, this lets a caller set Host and Origin, as a browser would. */
function send(method, path, headers) {
  return new Promise((resolve, reject) => {
    request(server.url + path, { method, headers }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await json(response) }),
    )
      .on('error', reject)
      .end(method === 'POST' ? '{"type":"session_started","session_id":"page"}' : undefined);
  });
}

test('without keys, an address that other machines can reach is refused', async () => {
  const { code, stderr } = await trimtab(['up', '--data', tempDir(), '--port', '0', '--host', '0.0.0.0']);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^trimtab: With no API keys Trimtab listens on loopback only.*"trimtab keys new"/);
});

test.each([
  [{ host: 'rebound.example' }, 'foreign_host'],
  [{ host: '127.0.0.1.example:4318' }, 'foreign_host'],
  [{ origin: 'https://site.example' }, 'foreign_origin'],
  [{ origin: 'http://127.0.0.1:1' }, 'foreign_origin'],
  [{ origin: 'null' }, 'foreign_origin'],
])('another site cannot read or write through a browser: %j', async (headers, error) => {
  for (const [method, path] of [
    ['POST', '/v1/events'],
    ['GET', '/v1/sessions'],
    ['POST', '/v1/sql'],
    ['GET', '/healthz'],
  ]) {
    const answer = await send(method, path, headers);
    expect(answer).toMatchObject({ status: 403, body: { error } });
    expect(answer.headers).not.toHaveProperty('trimtab-data-folder');
  }
});

test.each(['localhost:4318', '127.0.0.1:4318', '[::1]:4318'])(
  "the server's own page at %s can",
  async (host) => {
    expect(await send('POST', '/v1/events', { host, origin: `http://${host}` })).toMatchObject({
      status: 202,
    });
  },
);

test('a parameter, a header or the event chooses the project', async () => {
  const call = { type: 'tool_invoked', session_id: 'same', name: 'bash' };
  const header = { 'trimtab-project': encodeURIComponent('büro') };
  await server.send([call, { ...call, project: 'shop' }]);
  await server.request('POST', '/v1/events?project=shop', call);
  await server.request('POST', '/v1/events', [call, call, call], header);
  const calls = async (query, headers) =>
    (await server.request('GET', `/v1/sessions/same/context${query}`, undefined, headers)).body.call_index;
  await expect.poll(() => calls('', header)).toBe(3);
  expect([await calls(''), await calls('?project=shop'), await calls('?project=none')]).toEqual([1, 2, 0]);

  for (const query of ['?project=a&project=b', `?project=${'p'.repeat(257)}`]) {
    expect(await server.request('GET', `/v1/sessions/same/context${query}`)).toMatchObject({
      status: 400,
      body: { field: 'project' },
    });
  }
});

test("SQL still needs the owner's token, whose folder is named only to a caller on this machine", async () => {
  const direct = await send('POST', '/v1/sql', {});
  expect(direct).toMatchObject({ status: 403, body: { error: 'owner_only' } });
  expect(decodeURIComponent(direct.headers['trimtab-data-folder'])).toBe(server.data);
  const proxied = await send('POST', '/v1/sql', { 'x-forwarded-for': '192.0.2.1' });
  expect(proxied.status).toBe(403);
  expect(proxied.headers).not.toHaveProperty('trimtab-data-folder');
});
