import { once } from 'node:events';
import { createServer } from 'node:http';
import { SchemaRegistry } from '@kafkajs/confluent-schema-registry';
import { ASSESSMENT_SCHEMA, EVENT_SCHEMA, OutageError, parseEvent, UsageError } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { expect, test, vi } from 'vitest';
import { freePort, startProxy } from '../../../../test/rig/index.ts';
import { openShared } from './open.contract.ts';
import { RemoteRegistry } from './registry.ts';

const asRecord = (value) => ({ value, partition: 0, offset: 0, timestampMs: 1 });
const registryAt = (schemaRegistryUrl) => new RemoteRegistry({ brokers: [], schemaRegistryUrl });
const message = { type: 'message', session_id: 's', event_id: 'e', timestamp: 5 };
const withFields = (change) => ({ ...EVENT_SCHEMA, fields: change(structuredClone(EVENT_SCHEMA.fields)) });

async function serve(ctx, answer) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  ctx.onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

test('the registry holds our schemas at FULL_TRANSITIVE, and refuses one that breaks it', async (ctx) => {
  const { log, options } = await openShared(ctx);
  await log.migrate();
  const get = async (path) => (await fetch(options.schemaRegistryUrl + path)).json();
  for (const [topic, schema] of Object.entries({ events: EVENT_SCHEMA, assessments: ASSESSMENT_SCHEMA })) {
    const subject = `${options.namespace}.${topic}-value`;
    expect(await get(`/config/${subject}`)).toMatchObject({ compatibilityLevel: 'FULL_TRANSITIVE' });
    expect(await get(`/subjects/${subject}/versions`)).toEqual([1]);
    expect(JSON.parse((await get(`/subjects/${subject}/versions/1`)).schema)).toEqual(schema);
  }
  const breaking = withFields((fields) => [...fields, { name: 'must', type: 'string' }]);
  await expect(log.schemas.register('events', JSON.stringify(breaking))).rejects.toThrow(UsageError);
});

test("reads older and newer writers' records, as another client frames them", async (ctx) => {
  const { log, options } = await openShared(ctx);
  const older = withFields((fields) =>
    fields.filter(({ name }) => name !== 'project' && name !== 'tool_invoked'),
  );
  const newer = withFields((fields) => {
    fields.find(({ name }) => name === 'type').type.symbols.push('dreamt');
    return [{ name: 'mood', type: ['null', 'string'], default: null }, ...fields];
  });
  const client = new SchemaRegistry({ host: options.schemaRegistryUrl });
  const write = async (schema, datum) =>
    asRecord(await client.encode(await log.schemas.register('events', JSON.stringify(schema)), datum));
  const datum = { ...message, message: { role: 'user', content: 'hi' } };
  const records = [
    await write(older, datum),
    await write(newer, { ...datum, mood: 'calm' }),
    await write(newer, { ...message, type: 'dreamt' }),
  ];

  const codec = createEventCodec(log.schemas);
  const { accepted, rejected, passedOver } = await codec.decode(records);
  const event = { ...message, project: 'default', role: 'user', content: 'hi' };
  expect({ values: accepted.map(({ value }) => value), rejected, passedOver }).toMatchObject({
    values: [event, event],
    rejected: [],
    passedOver: 1,
  });
  expect(await client.decode((await codec.encode([accepted[0].value]))[0].value)).toMatchObject(datum);
});

test('an outage rejects no record, and an id or GUID that the registry lacks does', async (ctx) => {
  const { log, options } = await openShared(ctx);
  const [{ value }] = await createEventCodec(log.schemas).encode([
    parseEvent({ ...message, role: 'user' }, {}),
  ]);
  const proxy = await startProxy(options.schemaRegistryUrl);
  ctx.onTestFinished(proxy.stop);
  const codec = createEventCodec(registryAt(proxy.url));
  await proxy.cut();
  await expect(codec.decode([asRecord(value)])).rejects.toThrow(OutageError);
  await proxy.mend();
  const strangers = [
    asRecord(Buffer.from([0, 0x7f, 0, 0, 0])),
    asRecord(Buffer.from([0, 0xff, 0, 0, 0])),
    { ...asRecord(value), headers: { __value_schema_id: Buffer.alloc(17, 1) } },
  ];
  const { accepted, rejected } = await codec.decode([asRecord(value), ...strangers]);
  expect([accepted.length, rejected.map(({ reason }) => reason)]).toEqual([
    1,
    strangers.map(() => 'unknown_schema'),
  ]);
});

test.for([
  [404, '<html>'],
  [404, '{"error_code":404}'],
  [401, '{}'],
  [400, '{}'],
  [500, '{"error_code":50001}'],
  [200, '{}'],
  [200, '{'],
  [404, 'null'],
  [302, '{}'],
])('an answer of %i %s is an outage', async ([status, body], ctx) => {
  const address = await serve(ctx, (_, response) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(body),
  );
  for (const ref of [1, '01010101-0101-0101-0101-010101010101']) {
    await expect(registryAt(`http://${address}`).lookup(ref)).rejects.toThrow(OutageError);
  }
});

test('takes a path and credentials from the URL, and keeps the password out of errors', async (ctx) => {
  const requests = [];
  const address = await serve(ctx, ({ url, headers }, response) => {
    requests.push([url, Buffer.from(headers.authorization.slice(6), 'base64').toString()]);
    response.writeHead(403).end();
  });
  const failure = registryAt(`http://me:p%40ss%@${address}/under/`).lookup(7);
  await expect(failure).rejects.toThrow(/^the schema registry is unavailable: it answered 403$/);
  expect(requests).toEqual([['/under/schemas/ids/7', 'me:p@ss%']]);
});

test("only migrate changes a subject's compatibility, whatever it was", async (ctx) => {
  const { log, options } = await openShared(ctx);
  const url = `${options.schemaRegistryUrl}/config/${options.namespace}.events-value`;
  const level = async () => (await (await fetch(url)).json()).compatibilityLevel;
  const headers = { 'content-type': 'application/json' };
  await fetch(url, { method: 'PUT', headers, body: '{"compatibility":"FORWARD"}' });
  const newer = withFields((fields) => [
    ...fields,
    { name: 'mood', type: ['null', 'string'], default: null },
  ]);
  await log.schemas.register('events', JSON.stringify(newer));
  expect(await level()).toBe('FORWARD');
  await log.migrate();
  expect(await level()).toBe('FULL_TRANSITIVE');
});

test('gives the text of a schema by GUID, and of one that does not compile', async (ctx) => {
  const guid = '01010101-0101-0101-0101-010101010101';
  const schemas = { [`/schemas/guids/${guid}`]: '"string"', '/schemas/ids/7': 'not Avro' };
  const address = await serve(ctx, ({ url }, response) =>
    response.end(JSON.stringify({ schema: schemas[url] })),
  );
  const registry = registryAt(`http://${address}`);
  expect([await registry.lookup(guid), await registry.lookup(7)]).toEqual(['"string"', 'not Avro']);
});

test('a refused connection and an answer that stops halfway are outages that say so', async (ctx) => {
  await expect(registryAt(`http://127.0.0.1:${await freePort()}`).lookup(1)).rejects.toThrow(
    /^the schema registry is unavailable: connect ECONNREFUSED/,
  );
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  ctx.onTestFinished(() => vi.useRealTimers());
  const address = await serve(ctx, (_, response) =>
    response.write('{', () => vi.advanceTimersByTime(15_000)),
  );
  await expect(registryAt(`http://${address}`).lookup(1)).rejects.toThrow(
    'the schema registry is unavailable: no answer in 15 s',
  );
});
