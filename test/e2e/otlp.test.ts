import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { chatSpan, request, span, totals } from '../../libs/formats/test/samples.ts';
import { log, logs } from '../../libs/formats/test/span-samples.ts';
import {
  byHand,
  PYTHON_AGENT,
  PYTHON_PACKAGES,
  TURNS,
  traced,
  withAiSdk,
} from '../../libs/formats/test/traced-agents.ts';
import { freePort, python, runTool } from '../rig/index.ts';
import { up } from './harness.ts';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };
const JSON_TYPE = { 'content-type': 'application/json; charset=utf-8' };

let server: Awaited<ReturnType<typeof up>>;
let grpcPort: number;
beforeAll(async () => {
  grpcPort = await freePort();
  server = await up({ settings: { grpc_port: grpcPort } });
});

const eventsOf = (session) => server.list(`/v1/sessions/${session}/events`).catch(() => []);

async function expectTheLoop(session) {
  await expect
    .poll(async () => totals(await eventsOf(session)))
    .toEqual({ calls: TURNS, prompt: TURNS * 100, completion: TURNS * 10 });
  const calls = (await eventsOf(session)).filter((event) => event.type === 'tool_invoked');
  expect(calls).toMatchObject(
    Array.from({ length: TURNS }, (_, turn) => ({
      name: 'test',
      params: { file: 'é.py' },
      output: expect.stringContaining('1 failed'),
      success: false,
      iteration: turn + 1,
    })),
  );
  await expect
    .poll(() => server.list(`/v1/sessions/${session}/assessments`))
    .toContainEqual(expect.objectContaining({ observer_name: 'Stall' }));
}

describe('real exporters', () => {
  test.for([
    ['json', 'none'],
    ['json', 'gzip'],
    ['protobuf', 'none'],
    ['protobuf', 'gzip'],
  ])('JavaScript, %s, %s', async ([encoding, compression]) => {
    await traced(server.url, { encoding, compression }, byHand(`${encoding}-${compression}`));
    await expectTheLoop(`${encoding}-${compression}`);
  });

  test.for(['none', 'gzip'])('JavaScript, gRPC, %s', async (compression) => {
    await traced(
      `http://127.0.0.1:${grpcPort}`,
      { encoding: 'grpc', compression },
      byHand(`grpc-${compression}`),
    );
    await expectTheLoop(`grpc-${compression}`);
  });

  test("the AI SDK's own spans", async () => {
    await traced(server.url, { encoding: 'protobuf' }, withAiSdk('ai-sdk'));
    await expectTheLoop('ai-sdk');
    expect((await eventsOf('ai-sdk'))[0]).toMatchObject({ type: 'session_started', task: 'Fix the test' });
  });

  test('Python, one span a request', async (context) => {
    await runTool('env', [
      `OTEL_EXPORTER_OTLP_ENDPOINT=${server.url}`,
      'OTEL_EXPORTER_OTLP_COMPRESSION=gzip',
      'OTEL_RESOURCE_ATTRIBUTES=session.id=python',
      await python(context, PYTHON_PACKAGES),
      '-c',
      PYTHON_AGENT,
    ]);
    await expectTheLoop('python');
  });
});

describe('the protocol', () => {
  const post = (body, headers = JSON_TYPE) => server.request('POST', '/v1/traces', body, headers);

  test('a batch with a bad span is a partial success, and sent again counts once', async () => {
    const named = { ...chatSpan(7, 1), 'session.id': 'again' };
    const batch = request(span(2, 1, [0, 1], named), span(0, 1, [0, 1], named));
    for (const body of [batch, batch]) {
      expect(await post(body)).toMatchObject({
        status: 200,
        body: { partialSuccess: { rejectedSpans: '1', errorMessage: expect.stringContaining('all zeros') } },
      });
    }
    await post(request(span(3, 1, [2, 3], { ...named, ...chatSpan(0, 50) })));
    await expect
      .poll(async () => totals(await eventsOf('again')))
      .toEqual({ calls: 0, prompt: 7, completion: 51 });
  });

  test('a log record gives its content to the span that follows', async () => {
    const records = logs(log(7, 'gen_ai.user.message', { content: 'From a log' }));
    expect(await server.request('POST', '/v1/logs', records, JSON_TYPE)).toMatchObject({
      status: 200,
      body: {},
    });
    await post(request(span(7, 1, [0, 1], { ...chatSpan(1, 1), 'session.id': 'logged' })));
    await expect.poll(async () => (await eventsOf('logged'))[0]?.task).toBe('From a log');
  });

  test('a server whose gRPC port is taken warns once, and serves HTTP', async () => {
    const second = await up({ env: { TRIMTAB_GRPC_PORT: String(grpcPort) } });
    expect((await second.request('POST', '/v1/traces', '{}', JSON_TYPE)).status).toBe(200);
    const { code, stderr } = await second.stop();
    expect([code, JSON.parse(stderr).msg]).toEqual([
      0,
      expect.stringContaining(`Port ${grpcPort} is already in use`),
    ]);
  });

  test('an empty request succeeds, in its own encoding', async () => {
    const [json, protobuf] = [await post('{}'), await post(new Uint8Array(), PROTOBUF)];
    expect([json.status, json.body]).toEqual([200, {}]);
    expect([protobuf.status, protobuf.body, protobuf.headers.get('content-type')]).toEqual([
      200,
      '',
      PROTOBUF['content-type'],
    ]);
  });

  test.for([
    ['broken JSON', '{"resourceSpans":', JSON_TYPE, 400, 3],
    ['the wrong shape', '{"resourceSpans":7}', JSON_TYPE, 400, 3],
    ['broken gzip', '{}', { ...JSON_TYPE, 'content-encoding': 'gzip' }, 400, 3],
    ['another type', '{}', { 'content-type': 'text/plain' }, 415, 3],
    [
      'too much once unpacked',
      gzipSync(Buffer.alloc(65 << 20, ' ')),
      { ...JSON_TYPE, 'content-encoding': 'gzip' },
      413,
      8,
    ],
  ])('refuses %s with a Status', async ([, body, headers, status, code]) => {
    expect(await post(body, headers)).toMatchObject({ status, body: { code, message: expect.any(String) } });
  });

  test('refuses broken protobuf with a Status in protobuf', async () => {
    const { status, headers, body } = await post(Buffer.from([0x0a, 0x7f, 0x01]), PROTOBUF);
    expect([status, headers.get('content-type')]).toEqual([400, PROTOBUF['content-type']]);
    // Field 1 is the code 3, and field 2 the message.
    expect([...Buffer.from(body).subarray(0, 3)]).toEqual([0x08, 3, 0x12]);
    expect(body).toContain('not an OTLP trace request');
  });
});
