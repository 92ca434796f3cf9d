import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { jsonLines, launch, MODES, parseLines, tempFile, trimtab, upIn } from './harness.ts';

const settings = { observers: [{ use: 'resources', trigger: { every_n_calls: 2 } }] };

function run(session_id, calls = 8) {
  const at = (second) => `2026-01-05T10:00:${String(second).padStart(2, '0')}.000123Z`;
  return [
    {
      type: 'session_started',
      session_id,
      event_id: 'start',
      timestamp: at(0),
      agent_id: 'coder',
      task: 'Fix it',
      budget: { max_tool_calls: 10 },
    },
    ...Array.from({ length: calls }, (_, index) => ({
      type: 'tool_invoked',
      session_id,
      event_id: `call-${index + 1}`,
      timestamp: at(index + 1),
      name: 'read',
      params: { page: index },
      output: `page ${index}`,
      success: true,
    })),
  ];
}

const CAUTION = `## Trajectory Assessment

_Generated after tool call #8_

### Resources [caution]

You have made 8 of 10 allowed tool calls. 2 calls remaining.

**Suggestions**:
- Be mindful of remaining resources when planning next steps.`;

describe.each(MODES)('%s mode', (mode) => {
  let started;
  const serve = (context) => (started ??= upIn(mode, context, { settings }));
  const contextOf = (server, id, after) =>
    server.get(`/v1/sessions/${encodeURIComponent(id)}/context?after=${after}&wait_ms=10000`);

  test('gives an agent its feedback, and keeps the run', async (context) => {
    const server = await serve(context);
    const id = 'a/b {c} é?#%';
    const path = `/v1/sessions/${encodeURIComponent(id)}`;
    expect(await server.send(jsonLines(run(id)))).toEqual({
      accepted: 9,
      event_ids: run(id).map((event) => event.event_id),
    });
    await expect
      .poll(() => contextOf(server, id, 'call-8'))
      .toEqual({ context: CAUTION, call_index: 8, caught_up: true });

    const observed = await server.trimtab(['observe', '--json', tempFile('run.jsonl', jsonLines(run(id)))]);
    const expected = parseLines(observed.stdout);
    expect(expected.map((assessment) => assessment.call_index)).toEqual([2, 4, 6, 8]);
    await expect.poll(() => server.list(`${path}/assessments`)).toEqual(expected);
    await expect.poll(() => server.list(`${path}/events?limit=4`)).toMatchObject(run(id));
  });

  test('counts a repeated id once, however late it comes and whatever it holds', async (context) => {
    const server = await serve(context);
    const events = run('late', 3);
    await server.send([...events, events[1]]);
    const filler = Array.from({ length: 3000 }, () => ({
      type: 'message',
      session_id: 'late',
      role: 'user',
    }));
    await server.contextAfter('late', 'call-3');
    await server.send(filler);
    await server.send([
      { ...events[1], timestamp: undefined, output: 'changed' },
      { ...filler[0], event_id: 'last' },
    ]);
    expect(await server.contextAfter('late', 'last')).toMatchObject({ call_index: 3, caught_up: true });
    await expect
      .poll(async () => (await server.list('/v1/sessions/late/events?limit=1000')).at(-1).event_id)
      .toBe('last');
    expect(
      (await server.list('/v1/sessions/late/events?limit=1000')).filter(
        ({ type }) => type === 'tool_invoked',
      ),
    ).toMatchObject(events.slice(1));
  });

  test('waits for an event that has not come yet, and says when it gave up', async (context) => {
    const server = await serve(context);
    expect(await server.get('/v1/sessions/soon/context?after=call-1&wait_ms=20')).toEqual({
      context: '',
      call_index: 0,
      caught_up: false,
    });
    const waiting = contextOf(server, 'soon', 'call-1');
    await server.send(run('soon', 1));
    expect(await waiting).toMatchObject({ call_index: 1, caught_up: true });
  });

  test('takes one event, an array or JSON Lines, gzipped or in UTF-16, under any content type', async (context) => {
    const server = await serve(context);
    const event = { type: 'message', session_id: 'forms', role: 'user', content: 'é' };
    const bodies = [
      [JSON.stringify(event, null, 2), { 'content-type': 'application/x-www-form-urlencoded' }],
      [JSON.stringify([event, event]), { 'content-type': 'application/json' }],
      [
        `\ufeff${JSON.stringify(event)}\r\n\r\n${JSON.stringify(event)}`,
        { 'content-type': 'application/json' },
      ],
      [gzipSync(jsonLines([event])), { 'content-encoding': 'gzip' }],
      [Buffer.from(`\ufeff${jsonLines([event])}`, 'utf16le'), {}],
    ];
    for (const [body, headers] of bodies)
      expect((await server.request('POST', '/v1/events', body, headers)).status).toBe(202);
    const filled = { ...event, event_id: expect.any(String), timestamp: expect.stringMatching(/^20/) };
    await expect.poll(() => server.list('/v1/sessions/forms/events')).toMatchObject(Array(7).fill(filled));
  });

  test('refuses a body with one bad line, names the line and field, and stores none of it', async (context) => {
    const server = await serve(context);
    const [start, call] = run('bad', 1);
    const refusal = async (body) => {
      const response = await server.request('POST', '/v1/events', body);
      expect(response.status).toBe(400);
      return response.body;
    };
    expect(
      await refusal(`${JSON.stringify(start)}\n\n${JSON.stringify({ ...call, success: 'no' })}`),
    ).toEqual({
      error: 'invalid_event',
      message: 'Line 3: success must be true or false, not "no". Nothing was stored.',
      line: 3,
      field: 'success',
    });
    expect(await refusal(`${JSON.stringify(start)}\n{"type":`)).toMatchObject({
      error: 'invalid_json',
      line: 2,
    });
    expect(await refusal([start, { type: 'session_erased', session_id: 'bad' }])).toMatchObject({
      line: 2,
      field: 'type',
    });
    expect(await refusal('')).toMatchObject({ message: expect.stringContaining('empty') });
    expect(await refusal(Buffer.from('{"content":"\xe9"}', 'latin1'))).toMatchObject({
      message: 'The body is not valid UTF-8.',
    });

    await server.send({ ...call, event_id: 'good' });
    await expect
      .poll(async () => (await server.list('/v1/sessions/bad/events')).map(({ event_id }) => event_id))
      .toEqual(['good']);
  });

  test('tail shows assessments as they are made', async (context) => {
    const server = await serve(context);
    const tail = launch([
      'tail',
      '--json',
      '--url',
      server.url,
      '--session',
      'tailed',
      '--severity',
      'caution',
    ]);
    await tail.printed(/Waiting for assessments/);
    await server.send([...run('other'), ...run('tailed')]);
    await tail.printed(/\}\n/);
    expect(parseLines((await tail.stop()).stdout)).toMatchObject([
      { session_id: 'tailed', severity: 'caution', call_index: 8 },
    ]);
  });

  test('is healthy and ready, and stops cleanly with a stream open', async (context) => {
    const server = await serve(context);
    expect(await server.get('/healthz')).toMatchObject({ status: 'ok', mode });
    expect(await server.get('/readyz')).toEqual({ ready: true, problems: [] });
    expect(await server.get('/metrics')).toMatch(
      /trimtab_observer_records_total\{outcome="duplicate",reason=""\} 2\n/,
    );
    const stream = await fetch(`${server.url}/v1/stream`);
    expect(await server.stop()).toMatchObject({ code: 0 });
    expect(await stream.text()).toContain(': open');
  });
});

test('a command that finds no server says how to start one', async () => {
  const server = await upIn('local');
  await server.stop();
  expect(await trimtab(['tail', '--url', server.url])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/No answer from .*"trimtab up"/),
  });
});
