import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import { OutageError } from '@trimtab/events';
import fastify from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { Registry } from 'prom-client';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { digestOf } from './access/keys.ts';
import { guard } from './access.ts';
import { sendError } from './errors.ts';
import { listenForGrpc } from './grpc.ts';
import { MAX_BODY_BYTES } from './receive/body.ts';
import { createOtlpReceiver } from './receive/otlp.ts';
import { traceRoutes } from './routes/traces.ts';

/** A field of protobuf that holds bytes, text or a message, of up to 127 bytes. */
function field(number, ...parts) {
  const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([(number << 3) | 2, bytes.length]), bytes]);
}
const ids = (trace, span) => [field(trace, Buffer.alloc(16, 1)), field(span, Buffer.alloc(8, 2))];
const exportOf = (...fields) => field(1, field(2, field(2, ...fields)));
const SPAN = exportOf(...ids(1, 2), field(9, field(1, 'gen_ai.operation.name'), field(2, field(1, 'chat'))));
const LOG = exportOf(...ids(9, 10), field(12, 'gen_ai.user.message'), field(5, field(1, 'Hi')));

const intake = vi.fn();
let [server, client] = [];

beforeAll(async () => {
  const app = fastify().setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendError);
  const keys = ['ingest', 'read'].map((role) => ({ sha256: digestOf(role), project: 'shop', roles: [role] }));
  guard(app, { keys });
  traceRoutes(app, { receivers: { otlp: createOtlpReceiver(intake) }, metrics: new Registry() });
  server = await listenForGrpc(app, '127.0.0.1', 0);
  client = new Client(`127.0.0.1:${server.port}`, credentials.createInsecure(), {
    'grpc.enable_http_proxy': 0,
    'grpc.default_compression_algorithm': 2,
  });
});

// With the client still connected, as an exporter would be.
afterAll(async () => {
  await server.close();
  client.close();
});

function send(bytes, headers = { authorization: 'Bearer ingest' }, service = 'trace.v1.TraceService') {
  const same = (value) => value;
  const path = `/opentelemetry.proto.collector.${service}/Export`;
  return new Promise((resolve) =>
    client.makeUnaryRequest(path, same, same, bytes, Metadata.fromHttp2Headers(headers), (error) =>
      resolve([status[error?.code ?? status.OK], error?.details]),
    ),
  );
}

test("logs and spans go to the key's project", async () => {
  expect(await send(LOG, undefined, 'logs.v1.LogsService')).toEqual(['OK', undefined]);
  expect(await send(SPAN)).toEqual(['OK', undefined]);
  expect(intake.mock.lastCall[0][0]).toMatchObject({ type: 'session_started', task: 'Hi', project: 'shop' });
});

test.for([
  [{}, 'UNAUTHENTICATED', 'needs an API key'],
  [{ authorization: 'Bearer read' }, 'PERMISSION_DENIED', 'role ingest'],
  [
    { authorization: 'Bearer ingest', 'trimtab-project': 'other' },
    'PERMISSION_DENIED',
    'for the project "shop"',
  ],
])('a call with %j is refused', async ([headers, code, words]) => {
  intake.mockClear();
  expect(await send(SPAN, headers)).toEqual([code, expect.stringContaining(words)]);
  expect(intake).not.toHaveBeenCalled();
});

test('an empty message succeeds, and a broken or oversized one is refused with its cause', async () => {
  expect((await send(Buffer.alloc(0)))[0]).toBe('OK');
  expect(await send(SPAN.subarray(0, 9))).toEqual([
    'INVALID_ARGUMENT',
    expect.stringContaining('not an OTLP trace'),
  ]);
  expect(await send(Buffer.alloc(MAX_BODY_BYTES + 1))).toEqual([
    'RESOURCE_EXHAUSTED',
    expect.stringContaining(`${MAX_BODY_BYTES}`),
  ]);
});

test('an outage is UNAVAILABLE, which an exporter retries', async () => {
  intake.mockRejectedValueOnce(new OutageError('Kafka', new Error('down')));
  expect((await send(SPAN))[0]).toBe('UNAVAILABLE');
});
