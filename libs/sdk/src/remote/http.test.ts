import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { Trimtab } from '../index.ts';

// Faults that a real server cannot be made to show on demand. test/e2e/sdk.test.ts uses the real one.

/** `fault` may give `[status, body, headers]`, 'hang' or 'reset' in place of the usual answer. */
async function start(fault = () => undefined, options = {}) {
  const server = { requests: [], stored: [], problems: [], connections: 0, fault };
  const http = createServer(async (request, response) => {
    const body = await text(request);
    const events = body ? JSON.parse(body) : undefined;
    server.requests.push({ url: request.url, headers: request.headers, events });
    const answer = server.fault(events);
    if (answer === 'hang') return;
    if (answer === 'reset') return request.socket.destroy();
    if (!answer && events) server.stored.push(...events);
    const [status, json, headers] =
      answer ?? (events ? [202, {}] : [200, { context: 'BLOCK', caught_up: true }]);
    response.writeHead(status, headers).end(typeof json === 'string' ? json : JSON.stringify(json));
  }).on('connection', () => server.connections++);
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${http.address().port}/base/`;
  const trimtab = new Trimtab({
    url,
    onProblem: (problem) => server.problems.push(problem),
    contextTimeoutMs: 30_000,
    flushTimeoutMs: 30_000,
    ...options,
  });
  onTestFinished(() => http.close().closeAllConnections());
  const session = trimtab.resume({ session_id: 'a/b?c' });
  const say = (...words) => {
    for (const word of words) session.message('user', word);
  };
  const said = (events = server.stored) => events.map(({ content }) => content);
  const codes = () => server.problems.map(({ code }) => code);
  return { server, http, trimtab, session, say, said, codes };
}

test('context sends what is buffered, waits for the last event, and keeps its connection', async () => {
  const { server, session, say } = await start(undefined, { apiKey: 'secret', project: 'å b' });
  for (const word of ['one', 'two']) {
    say(word, word);
    expect(await session.context()).toBe('BLOCK');
  }
  const path = (index) =>
    `/base/v1/sessions/a%2Fb%3Fc/context?after=${server.stored[index].event_id}&wait_ms=10000`;
  expect(server.requests.map(({ url }) => url)).toEqual([
    '/base/v1/events',
    path(1),
    '/base/v1/events',
    path(3),
  ]);
  expect(server.requests[1].headers).toMatchObject({
    authorization: 'Bearer secret',
    'trimtab-project': '%C3%A5%20b',
  });
  expect(server.connections).toBe(1);
});

test('events leave by themselves, in order, in bounded batches', async () => {
  const { server, say, said } = await start();
  const words = Array.from({ length: 2500 }, (_, i) => `${i}`);
  say(...words);
  await expect.poll(() => server.stored.length).toBe(2500);
  expect(said()).toEqual(words);
  expect(server.requests.map(({ events }) => events.length)).toEqual([1000, 1000, 500]);
});

test.each([
  ['503', [503, { message: 'Kafka is unavailable.' }], 'answered 503: Kafka is unavailable.'],
  ['401', [401, { message: 'The key is not known.' }], 'answered 401: The key is not known.'],
  ['a refused project', [400, { message: 'project is too long.', field: 'project' }], 'project is too long.'],
  ["another program's page", [200, '<html>'], 'answered 200. Is it a Trimtab server?'],
  ['a lost answer', 'reset', 'socket hang up'],
])('after %s the batch comes again with the same ids', async (_, answer, cause) => {
  let faults = 2;
  const { server, trimtab, say } = await start(() => (faults-- > 0 ? answer : undefined));
  say('one', 'two');
  expect(await trimtab.close()).toBe(true);
  expect(server.requests.map(({ events }) => events)).toEqual([server.stored, server.stored, server.stored]);
  expect(server.problems).toEqual([{ code: 'unavailable', message: expect.stringContaining(cause) }]);
});

test('a kept connection that the server has closed costs no feedback', async () => {
  const { server, session, say } = await start();
  await session.context();
  server.fault = () => {
    server.fault = () => undefined;
    return 'reset';
  };
  say('one');
  expect([await session.context(), server.problems]).toEqual(['BLOCK', []]);
});

test.each([
  ['names its line', (at) => [400, { message: 'too new', line: at + 1 }]],
  ['finds the body too large', () => [413, 'Request Entity Too Large']],
])('an event does not sink its batch when the server %s', async (_, refuse) => {
  const { server, session, say, said } = await start((events = []) => {
    const at = events.findIndex(({ content }) => content === 'bad');
    return at < 0 ? undefined : refuse(at);
  });
  say('one', 'bad', 'two', 'three', 'bad');
  expect(await session.context()).toBe('BLOCK');
  expect(said()).toEqual(['one', 'two', 'three']);
  expect(server.problems.map(({ code, dropped }) => [code, ...said(dropped)])).toEqual(
    Array(2).fill(['invalid_event', 'bad']),
  );
  expect(server.requests.at(-1).url).toContain(`after=${server.stored[2].event_id}`);
});

test('Retry-After is kept to, without making the agent wait', async () => {
  const { server, session, say } = await start(() => [429, {}, { 'retry-after': '60' }]);
  for (const word of ['one', 'two', 'three']) {
    say(word);
    expect(await session.context()).toBe('');
  }
  expect(server.requests).toHaveLength(1);
  server.fault = () => undefined;
});

test('a full buffer and a failed close hand over what they drop', async () => {
  const { server, trimtab, say, said } = await start(() => [503, { message: 'Down.' }], {
    maxBufferBytes: 2500,
    flushTimeoutMs: 1,
  });
  const [a, b, c] = ['a', 'b', 'c'].map((letter) => letter.repeat(1000));
  say(a, b, c);
  expect(await trimtab.close()).toBe(false);
  say('late');
  expect(server.problems.map(({ code, dropped = [] }) => [code, ...said(dropped)])).toEqual([
    ['buffer_full', c],
    ['unavailable'],
    ['undelivered', a, b],
    ['closed', 'late'],
  ]);
  expect(server.problems[2].message).toMatch(/^2 events were not delivered: .* answered 503: Down\.$/);
});

test.each([
  ['takes no events', () => 'hang'],
  ['gives no context', (events) => (events ? undefined : 'hang')],
  [
    'has no observer at work',
    (events) => (events ? undefined : [200, { context: 'STALE', caught_up: false }]),
  ],
])('a server that %s is waited for once, and again when it has recovered', async (_, fault) => {
  const { server, http, trimtab, session, say, said, codes } = await start(fault, { contextTimeoutMs: 300 });
  say('one');
  expect(await session.context()).toBe('');
  for (const word of ['two', 'three']) {
    say(word);
    expect(
      await Promise.race([session.context(), new Promise((resolve) => setImmediate(resolve, 'waited'))]),
    ).toBe('');
  }
  expect(codes()).toEqual(['no_feedback']);
  server.fault = () => undefined;
  http.closeAllConnections();
  await expect.poll(() => session.context()).toBe('BLOCK');
  await trimtab.close();
  expect([...new Set(said())]).toEqual(['one', 'two', 'three']);
});
