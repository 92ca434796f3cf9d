import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { EVENT_TYPES, HOUSEKEEPING_TYPES, parseEvent } from '@trimtab/events';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';
import { operationsIn, runOf, TOURED, tour, trajectoryOf, visit } from './access-tour.ts';
import { httpClient, up } from './harness.ts';
import { isStored } from './privacy-stores.ts';

const KEY = 'an-admin-key-for-this-test';
let server;
let description;
let ajv;

beforeAll(async () => {
  server = await up({ settings: { keys: [{ key: KEY, roles: ['admin'] }] } });
  description = await server.get('/openapi.json');
  ajv = addFormats(new Ajv2020({ strict: false })).addSchema(description, 'api');
});

/** What is wrong with the value by the schema at this place in the description, or null. */
function faultsOf(value, ...place) {
  const pointer = place.map((part) => encodeURIComponent(part.replaceAll('/', '~1'))).join('/');
  const validate = ajv.getSchema(`api#/${pointer}`);
  if (!validate) return `the description has no ${place.join(' ')}`;
  return validate(value) ? null : validate.errors;
}

test('schemas/openapi.json is what the server serves (run `pnpm generate`)', () => {
  expect(JSON.parse(readFileSync(join(ROOT, 'schemas', 'openapi.json'), 'utf8'))).toEqual(description);
});

test('it is valid OpenAPI 3.1, with a name, a summary and the roles for each operation', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(description))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(() => validator.resolveRefs()).not.toThrow();

  const names = new Set();
  for (const { name, method, template, roles } of tour('s', 't')) {
    const { operationId, summary, security } = description.paths[template][method.toLowerCase()];
    expect(summary, name).toBeTruthy();
    names.add(operationId);
    const listed = security.flatMap(({ key }) => key).filter((role) => ['ingest', 'read'].includes(role));
    expect(security.length === 0 ? 'public' : [...listed, 'admin'], name).toEqual(roles);
  }
  expect(names.size).toBe(operationsIn(description).length);
});

test("every operation's real requests, answers and refusals are as described", async () => {
  expect(operationsIn(description).sort()).toEqual(TOURED.toSorted());
  const admin = { authorization: `Bearer ${KEY}` };
  const client = httpClient(server.url, admin);
  await client.send(runOf('s', 'tapir'));
  await expect.poll(() => isStored(client, 's')).toBe(true);

  const visits = [
    ...tour('missing', 'missing').map((operation) => [operation, {}]),
    ...tour('missing', 'missing').map((operation) => [operation, admin]),
    ...['jsonl-log', 'atif', 'html'].map((format) => [
      { method: 'GET', template: '/v1/sessions/{id}/export', path: `/v1/sessions/s/export?format=${format}` },
      admin,
    ]),
    ...tour('s', await trajectoryOf(client, 's')).map((operation) => [operation, admin, !operation.absent]),
  ];
  for (const [operation, headers, succeeds] of visits) {
    const { status, type, body } = await visit(server.url, operation, headers);
    const place = ['paths', operation.template, operation.method.toLowerCase()];
    const { responses, requestBody } = description.paths[place[1]][place[2]];
    const code = status in responses ? String(status) : `${String(status)[0]}XX`;
    const label = `${operation.method} ${operation.path} ${status}`;
    if (succeeds) expect(status, label).toBeLessThan(300);
    if (type)
      expect.soft(faultsOf(body, ...place, 'responses', code, 'content', type, 'schema'), label).toBeNull();
    else expect.soft(responses[code], label).toEqual({ description: expect.any(String) });
    expect(requestBody !== undefined, label).toBe(operation.body !== undefined);
    if (requestBody?.content['application/json']) {
      expect(
        faultsOf(operation.body, ...place, 'requestBody', 'content', 'application/json', 'schema'),
        label,
      ).toBeNull();
    }
  }
});

test('the schema of an event takes and refuses what intake does', () => {
  const { EventEnvelope, NewEvent } = description.components.schemas;
  const base = {
    session_id: 's',
    name: 'n',
    role: 'user',
    slug: 'w',
    reply: 'dismiss',
    outcome: 'success',
    rating: 'right',
    assessment_id: 'a',
    budget: {},
    scope: [],
  };
  const values = [
    null,
    true,
    'dismiss',
    -1,
    0,
    1.5,
    2 ** 31,
    1e13,
    [],
    ['a'],
    [-0.5],
    {},
    { max_tokens: -1 },
  ];
  const accepts = (event) => {
    try {
      return Boolean(parseEvent(event, { eventId: () => 'e' }));
    } catch {
      return false;
    }
  };

  const mapping = NewEvent.discriminator.mapping;
  expect(Object.keys(mapping)).toEqual(EVENT_TYPES.filter((type) => !HOUSEKEEPING_TYPES.has(type)));
  const disagreements = [];
  for (const [type, ref] of Object.entries(mapping)) {
    const own = description.components.schemas[ref.split('/').at(-1)].allOf[1];
    // Which texts and numbers are times is beyond JSON Schema.
    const fields = Object.keys({ ...EventEnvelope.properties, ...own.properties }).filter(
      (name) => name !== 'timestamp',
    );
    for (const field of fields) {
      for (const value of values) {
        const event = { ...base, type, [field]: value };
        const described = faultsOf(event, 'components', 'schemas', 'NewEvent') === null;
        if (described !== accepts(event)) disagreements.push(`${type}.${field} = ${JSON.stringify(value)}`);
      }
    }
  }
  expect(disagreements).toEqual([]);
});
