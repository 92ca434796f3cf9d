import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { LIMITS } from '@trimtab/events';
import { beforeAll, describe, expect, test } from 'vitest';
import { jsonLines, MODES, up, upIn } from './harness.ts';

const MIB = 1024 * 1024;
const call = (session_id, more) => ({ type: 'tool_invoked', session_id, name: 'bash', ...more });
const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`);

async function stored(server, id, count = 1) {
  const path = `/v1/sessions/${encodeURIComponent(id)}/events`;
  await expect.poll(async () => (await server.request('GET', path)).body.items?.length).toBe(count);
  return server.list(path);
}

describe('past a limit', () => {
  let server;
  beforeAll(async () => {
    server = await up();
  });

  /** A later event shows that the sink has read that far. */
  async function expectNotStored(id) {
    await server.send(call(`after-${id}`));
    await stored(server, `after-${id}`, 1);
    expect((await server.request('GET', `/v1/sessions/${id}`)).status).toBe(404);
  }

  test.each([
    ['/v1/events', 64 * MIB],
    ['/v1/traces', 64 * MIB],
    ['/v1/logs', 64 * MIB],
    ['/v1/import', 64 * MIB],
    ['/v1/trajectories', 8_000_000],
  ])('%s refuses a body over %i bytes before it is sent', async (path, limit) => {
    const headers = { 'content-type': 'application/json', 'content-length': limit + 1 };
    const response = await new Promise((resolve, reject) => {
      request(server.url + path, { method: 'POST', headers }, resolve)
        .on('error', reject)
        .write('[');
    });
    expect(response.statusCode).toBe(413);
    expect((await json(response)).message).toContain(`limit of ${limit} bytes`);
  });

  test('a small body that inflates past the limit is refused', async () => {
    // Members of a gzip file add up: this one is a gigabyte.
    const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MIB, ' '))));
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    for (const path of ['/v1/events', '/v1/traces', '/v1/import']) {
      const { status, body } = await server.request('POST', path, bomb, headers);
      expect([status, body.message]).toEqual([413, expect.stringContaining(`limit of ${64 * MIB} bytes`)]);
    }
    // Without the header, import finds the gzip by itself.
    expect((await server.request('POST', '/v1/import', bomb)).status).toBe(413);
  });

  const gzipped = (head, unit, tail = '') =>
    Buffer.concat([
      gzipSync(head),
      ...Array(60).fill(gzipSync(Buffer.alloc(MIB - (MIB % 6), unit))),
      gzipSync(tail),
    ]);
  const EVENT = '{"type":"tool_invoked","session_id":"dense","name":"x"';
  const CONTAINERS = 'limit of 1000000 objects and lists';

  test.each([
    ['/v1/events', '[', '{},', '{}]', 'at most 100000 events'],
    ['/v1/events', '', '{}\n', '', 'at most 100000 events'],
    ['/v1/events', `${EVENT},"params":[`, '{},', '{}]}', CONTAINERS],
    ['/v1/events', `${EVENT}}\n${EVENT},"params":[`, '0,', '0]}', 'limit of 3000000 values'],
    ['/v1/events', '', '[', '', CONTAINERS],
    ['/v1/traces', '{"resourceSpans":[', '{},', '{}]}', CONTAINERS],
    ['/v1/traces', '{"resourceSpans":[],"held":"[', '{},', '{}]"}', CONTAINERS],
    ['/v1/import', '{"messages":[', '{},', '{}]}', CONTAINERS],
    ['/v1/import', '{"role":"user","content":"[', '{},', '{}]"}', CONTAINERS],
    ['/v1/import', `${EVENT}}\n`, 'x\n', '', 'More than 50000'],
  ])('%s refuses %j and 60 MiB of %j before it parses them', async (path, head, unit, tail, message) => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    const { status, body } = await server.request('POST', path, gzipped(head, unit, tail), headers);
    expect([status, body.message]).toEqual([413, expect.stringContaining(message)]);
  });

  test('the count holds in UTF-16 too', async () => {
    // The bytes of this character include a quote's.
    const text = `["∀",${'{},'.repeat(100_001)}{}]`;
    const { status, body } = await server.request('POST', '/v1/events', Buffer.from(text, 'utf16le'));
    expect([status, body.message]).toEqual([413, 'A request may hold at most 100000 events.']);
  });

  test('too many fields of protobuf, spans, or events in one document are refused', async () => {
    const protobuf = await fetch(`${server.url}/v1/traces`, {
      method: 'POST',
      headers: { 'content-type': 'application/x-protobuf', 'content-encoding': 'gzip' },
      body: gzipped('', '\n\0'),
    });
    expect([protobuf.status, await protobuf.text()]).toEqual([
      413,
      expect.stringContaining('2000000 fields'),
    ]);
    const spans = { resourceSpans: [{ scopeSpans: [{ spans: Array(100_001).fill({}) }] }] };
    expect((await server.request('POST', '/v1/traces', spans)).body.message).toContain(
      'at most 100000 spans',
    );
    const atif = { agent: {}, session_id: 'many', steps: [{ tool_calls: Array(200_001).fill({}) }] };
    expect((await server.request('POST', '/v1/import', atif)).body.message).toContain(
      'more than 200000 events',
    );
  });

  test('a plain JSON route refuses too many values, and a long list before it checks the items', async () => {
    const dense = await server.request('POST', '/v1/trajectories', { data: { a: Array(1_100_000).fill(0) } });
    expect([dense.status, dense.body.message]).toEqual([413, expect.stringContaining('values')]);
    const list = await server.request('POST', '/v1/turns/search', { query: 'a', kinds: Array(9000).fill(0) });
    expect([list.status, list.body.message]).toEqual([400, 'kinds has 9000 items; the limit is 8192']);
  });

  test('events that once took minutes to mask or index are stored, and found', async () => {
    const marks = `a${'\u0301'.repeat(130_000)}${'\u0323'.repeat(130_000)}`;
    await server.send([
      call('slow', { params: { [`${'a'.repeat(129_000)}token`]: Array(43_000).fill('') } }),
      call('slow', { output: `${marks} quokka` }),
    ]);
    await stored(server, 'slow', 2);
    const search = async () =>
      (await server.request('POST', '/v1/turns/search', { query: 'quokka' })).body.results;
    await expect.poll(search).toHaveLength(1);
  });

  test('a session whose attributes grow past their limit by masking is exported, and imported again', async () => {
    await server.send(call('grown', { attributes: { user: 'ann', log: 'password=a1 '.repeat(20_000) } }));
    await stored(server, 'grown');
    const response = await fetch(`${server.url}/v1/sessions/grown/export`);
    const event = await response.json();
    expect(event.attributes).toEqual({ user: 'ann', log: expect.stringContaining('characters cut') });
    expect((await server.request('POST', '/v1/import', event)).body).toMatchObject({ events: 1, skipped: 0 });
  });

  test('a batch of over 100,000 events is refused whole', async () => {
    const lines = jsonLines([{ type: 'iteration_started', session_id: 'batch' }]).repeat(100_001);
    const { status, body } = await server.request('POST', '/v1/events', lines);
    expect([status, body.message]).toEqual([413, 'A request may hold at most 100000 events.']);
    await expectNotStored('batch');
  });

  test.each([
    ['session_id', LIMITS.idLength, (size) => call('s'.repeat(size))],
    ['params', LIMITS.jsonDepth, (size) => call('deep', { params: nested(size) })],
    ['output', LIMITS.jsonDepth, (size) => call('deep-output', { output: nested(size) })],
    [
      'attributes',
      LIMITS.attributesLength,
      (size) => call('wide', { attributes: { a: 'x'.repeat(size - 8) } }),
    ],
    [
      'scope',
      LIMITS.listLength,
      (size) => ({ type: 'scope_updated', session_id: 'list', scope: Array(size).fill('a') }),
    ],
  ])('%s is taken at its limit of %i, and refused by name beyond', async (field, limit, eventOf) => {
    const { status, body } = await server.request('POST', '/v1/events', eventOf(limit + 1));
    expect({ status, ...body }).toMatchObject({
      status: 400,
      line: 1,
      field,
      message: expect.stringContaining(String(limit)),
    });
    await server.send(eventOf(limit));
    await stored(server, eventOf(limit).session_id);
  });

  test('an event over 8,000,000 bytes is refused, and so is its batch', async () => {
    const scope = Array(LIMITS.listLength).fill('p'.repeat(LIMITS.nameLength));
    const batch = [call('beside'), { type: 'scope_updated', session_id: 'huge', scope }];
    const { status, body } = await server.request('POST', '/v1/events', batch);
    expect([status, body.message]).toEqual([
      400,
      expect.stringContaining(`the limit is ${LIMITS.eventBytes}`),
    ]);
    await expectNotStored('beside');
  });

  test('nesting far beyond the stack fails no route: an event is refused, and a file or a batch of spans is taken', async () => {
    const deep = `${'{"a":'.repeat(200_000)}1${'}'.repeat(200_000)}`;
    const value = `${'{"arrayValue":{"values":['.repeat(50_000)}${']}}'.repeat(50_000)}`;
    const span = `{"traceId":"${'a'.repeat(32)}","spanId":"${'b'.repeat(16)}","attributes":[{"key":"gen_ai.tool.name","value":${value}}]}`;
    const bodies = {
      '/v1/events': `{"type":"tool_invoked","session_id":"s","name":"x","params":${deep}}`,
      '/v1/trajectories': `{"agent_id":"a","data":${deep}}`,
      '/v1/import': `[{"role":"user","content":${deep}},{"role":"assistant","content":"x"}]`,
      '/v1/traces': `{"resourceSpans":[{"scopeSpans":[{"spans":[${span}]}]}]}`,
    };
    const statuses = {};
    for (const [path, body] of Object.entries(bodies)) {
      statuses[path] = (
        await server.request('POST', path, body, { 'content-type': 'application/json' })
      ).status;
    }
    // A file or a batch of spans loses only the part at fault.
    expect(statuses).toEqual({
      '/v1/events': 400,
      '/v1/trajectories': 400,
      '/v1/import': 200,
      '/v1/traces': 200,
    });
  });

  test.each(['1969-12-31T23:59:59Z', '2250-01-01T00:00:00Z', 1e30])(
    'the time %j is refused',
    async (timestamp) => {
      const { status, body } = await server.request('POST', '/v1/events', call('time', { timestamp }));
      expect([status, body.field, body.message]).toEqual([
        400,
        'timestamp',
        expect.stringContaining('1970 to 2249'),
      ]);
    },
  );

  // LONG_SESSION_EVENTS=1000000 runs it at full size.
  const events = Number(process.env.LONG_SESSION_EVENTS ?? 20_000);
  test(`a session of ${events} events is counted whole, and its first id is still known`, {
    timeout: 1_800_000,
  }, async () => {
    const eventAt = (at) => call('long', { event_id: `e${at}`, params: { file: at }, output: `read ${at}` });
    for (let from = 0; from < events; from += 10_000) {
      await server.send(jsonLines(Array.from({ length: 10_000 }, (_, at) => eventAt(from + at))));
    }
    await server.send([eventAt(0), eventAt(events)]);
    await expect
      .poll(() => server.get('/v1/sessions/long'), { timeout: 1_800_000, interval: 200 })
      .toMatchObject({ event_count: events + 1, live: { call_index: events + 1 } });
    const last = await server.get(`/v1/sessions/long/events?cursor=${events}`);
    expect(last.items.map(({ event_id }) => event_id)).toEqual([`e${events}`]);
    expect(server.output.stderr).not.toContain('"level":"error"');
  });
});

test.for(MODES)('in %s mode odd and oversized content is kept, and harms nothing', async (mode, context) => {
  const server = await upIn(mode, context);
  const id = "nul\0 '\\ {x:String} 😀/?%";
  const params =
    '{"__proto__":{"polluted":true},"constructor":{"prototype":1},"half":"\\ud83d","nul":"\\u0000"}';
  const [first, last] = ['1970-01-01T00:00:00.000Z', '2249-12-31T23:59:59.999999Z'];
  await server.send([
    { type: 'session_started', session_id: id, agent_id: '__proto__', timestamp: first, task: 'a\0b \ud83d' },
    {
      type: 'llm_called',
      session_id: id,
      model: '__proto__',
      capability: 'constructor',
      prompt_tokens: 1e12,
    },
    call(id, { name: '__proto__', params: JSON.parse(params), output: `head${'😀'.repeat(5 * MIB)}tail` }),
    { type: 'session_ended', session_id: id, timestamp: last },
    call('__proto__'),
  ]);

  const [started, model, tool, ended] = await stored(server, id, 4);
  expect([started.task, started.timestamp, ended.timestamp]).toEqual(['a\0b \ufffd', first, last]);
  expect(model).toMatchObject({ model: '__proto__', prompt_tokens: 1e12 });
  expect(JSON.stringify(tool.params)).toBe(params);
  expect(tool.output).toMatch(/^head😀+\ufffd?\n\[\.\.\. \d+ characters cut \.\.\.\]\n\ufffd?😀+tail$/u);
  expect(tool.output.length).toBeLessThanOrEqual(LIMITS.textLength);
  expect(await stored(server, '__proto__')).toEqual([expect.not.objectContaining({ polluted: true })]);

  const path = `/v1/sessions/${encodeURIComponent(id)}`;
  await expect.poll(() => server.get(`${path}/context`)).toMatchObject({ call_index: 1 });
  await expect
    .poll(async () => (await server.list('/v1/trajectories')).map(({ session_id }) => session_id))
    .toEqual([id]);
  const reads = [
    '/v1/sessions',
    '/v1/agents',
    '/v1/report',
    `/trajectory-api/loops/${encodeURIComponent(id)}`,
  ];
  for (const read of [
    ...reads,
    ...['events', 'jsonl-log', 'atif', 'html'].map((format) => `${path}/export?format=${format}`),
  ]) {
    const response = await fetch(server.url + read);
    expect([response.status, (await response.text()).length > 0], read).toEqual([200, true]);
  }
  expect(await server.get('/metrics')).not.toMatch(/outcome="(dead_lettered|refused|unreadable)".* [1-9]/);
  expect(await server.stop()).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('"level":"error"'),
  });
});
