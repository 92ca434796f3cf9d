import avsc from 'avsc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  EVENT_SCHEMA,
  eventToJson,
  FIXED_WORDS,
  MAX_MICROS,
  OutageError,
  parseAssessment,
  parseEvent,
  splitEventSchema,
  withoutNull,
} from '../index.ts';
import { createAssessmentCodec, createEventCodec } from './index.ts';

const SEEDED = { seed: 20260105, numRuns: 1500 };

function memoryRegistry() {
  const schemas = [];
  return {
    lookups: 0,
    async register(_topic, schema) {
      return schemas.includes(schema) ? schemas.indexOf(schema) + 1 : schemas.push(schema);
    },
    async lookup(ref) {
      this.lookups++;
      return schemas[ref - 1];
    },
  };
}

const stored = (value, more = {}) => ({ value, partition: 3, offset: 7, timestampMs: 1000, ...more });
const prefix = (id) => Buffer.from([0, 0, 0, 0, id]);

/** A record as another producer would write it, with its own version of the schema. */
async function writtenWith(registry, schema, datum) {
  const id = await registry.register('events', JSON.stringify(schema));
  return stored(Buffer.concat([prefix(id), avsc.Type.forSchema(schema).toBuffer(datum)]));
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('\0', '\ud83d', 'a\udc00b', '__proto__'),
);
const json = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.parse(JSON.stringify(value)));

function arbitraryOf({ type: avroType, kind, name }, budget) {
  const type = withoutNull(avroType);
  const [, words] = Object.values(FIXED_WORDS).find(([field]) => field === name) ?? [];
  if (words) return fc.constantFrom(...words);
  if (name === 'score') return fc.double({ min: 0, max: 1, noNaN: true });
  if (kind === 'json') return json;
  if (kind === 'object' || kind === 'document') return json.map((value) => ({ value }));
  if (type === 'string') return text.map((value) => `x${value}`);
  if (type === 'boolean') return fc.boolean();
  if (type === 'int' || type === 'long') return fc.nat();
  if (type === 'double') return fc.double({ min: 0, max: 1e9, noNaN: true });
  if (type === 'float') return fc.float({ min: 0, max: 1, noNaN: true });
  if (type === 'Budget') return budget;
  if (type.type === 'long') return fc.integer({ min: 1e14, max: MAX_MICROS - 1 });
  if (type.type === 'map')
    return fc.dictionary(fc.constantFrom('user', '__proto__', '日'), text, { noNullPrototype: true });
  if (type.type === 'array') return fc.array(arbitraryOf({ type: type.items }), { maxLength: 4 });
  return recordOf(type.fields);
}

function recordOf(fields, budget) {
  const entries = fields.map((field) => [field.name, arbitraryOf(field, budget)]);
  return fc.record(Object.fromEntries(entries), {
    requiredKeys: fields.filter((f) => f.required).map((f) => f.name),
    noNullPrototype: true,
  });
}

const { envelope, bodies } = splitEventSchema(EVENT_SCHEMA);
const budget = arbitraryOf(withoutNull(bodies[0].type).fields.find(({ name }) => name === 'budget'));
const anyEvent = fc.oneof(
  ...bodies.map((body) =>
    recordOf([...envelope.slice(1), ...withoutNull(body.type).fields], budget).map((fields) =>
      parseEvent({ type: body.name, ...fields }, { eventId: () => 'e' }),
    ),
  ),
);

describe('the event codec', () => {
  test('gives back any event unchanged, through Avro and through JSON', async () => {
    const codec = createEventCodec(memoryRegistry());
    await fc.assert(
      fc.asyncProperty(anyEvent, async (event) => {
        const [{ key, value }] = await codec.encode([event]);
        expect(key).toBe(event.session_id);
        expect((await codec.decode([stored(value)])).accepted[0].value).toEqual(event);
        expect(parseEvent(JSON.parse(JSON.stringify(eventToJson(event))), { timestamp: 1 })).toEqual(event);
      }),
      SEEDED,
    );
  });

  test('accepts or rejects any damaged record, and never throws', async () => {
    const codec = createEventCodec(memoryRegistry());
    await fc.assert(
      fc.asyncProperty(
        anyEvent,
        fc.nat(),
        fc.uint8Array({ maxLength: 6 }),
        fc.nat(6),
        async (event, at, noise, cut) => {
          const [{ value }] = await codec.encode([event]);
          const split = at % value.length;
          const { accepted, rejected, passedOver } = await codec.decode([
            stored(Buffer.concat([value.subarray(0, split), noise, value.subarray(split + cut)])),
          ]);
          expect(accepted.length + rejected.length + passedOver).toBe(1);
          // Whatever is let in can be written again.
          await codec.encode(accepted.map((one) => one.value));
        },
      ),
      SEEDED,
    );
  });

  test("reads an older writer, taking a missing id and time from the record's place", async () => {
    const registry = memoryRegistry();
    const body = {
      type: 'record',
      name: 'ToolInvoked',
      fields: [
        { name: 'name', type: 'string' },
        { name: 'params', type: 'string' },
      ],
    };
    const fields = [
      { name: 'type', type: { type: 'enum', name: 'EventType', symbols: ['tool_invoked'] } },
      { name: 'session_id', type: 'string' },
      { name: 'tool_invoked', type: ['null', body] },
    ];
    const record = await writtenWith(
      registry,
      { ...EVENT_SCHEMA, fields },
      { type: 'tool_invoked', session_id: 's', tool_invoked: { name: 'ls', params: 'not json' } },
    );
    const { accepted } = await createEventCodec(registry).decode([record, record]);
    expect(accepted[1].value).toEqual({
      type: 'tool_invoked',
      session_id: 's',
      project: 'default',
      event_id: 'log-3-7-1000',
      timestamp: 1_000_000,
      name: 'ls',
      params: 'not json',
      output: '',
      success: true,
    });
    expect(registry.lookups).toBe(1);
  });

  test("skips a newer writer's fields, and passes over its types", async () => {
    const registry = memoryRegistry();
    const newer = structuredClone(EVENT_SCHEMA);
    newer.fields[0].type.symbols.push('dreamed');
    newer.fields.push({
      name: 'labels',
      type: { type: 'map', values: { type: 'array', items: 'string' } },
      default: {},
    });
    const records = [
      await writtenWith(registry, newer, { type: 'dreamed', session_id: 's' }),
      await writtenWith(registry, newer, {
        type: 'iteration_started',
        session_id: 's',
        labels: { a: ['b'] },
      }),
    ];
    const decoded = await createEventCodec(registry).decode(records);
    expect(JSON.stringify(decoded.accepted[0].value)).not.toContain('labels');
    expect(decoded).toMatchObject({
      accepted: [{ value: { type: 'iteration_started' } }],
      rejected: [],
      passedOver: 1,
    });
  });

  test('reads a schema GUID from the header', async () => {
    const guid = '00010203-0405-0607-0809-0a0b0c0d0e0f';
    const codec = createEventCodec({
      lookup: async (ref) => (ref === guid ? JSON.stringify(EVENT_SCHEMA) : undefined),
    });
    const value = avsc.Type.forSchema(EVENT_SCHEMA).toBuffer({ type: 'iteration_started', session_id: 's' });
    const headers = { __value_schema_id: Buffer.from(`01${guid.replaceAll('-', '')}`, 'hex') };
    expect((await codec.decode([stored(value, { headers })])).accepted).toHaveLength(1);
  });

  test('names why each bad record is rejected', async () => {
    const registry = memoryRegistry();
    const good = await writtenWith(registry, EVENT_SCHEMA, { type: 'iteration_started', session_id: 's' });
    const nulls = { ...EVENT_SCHEMA, fields: [{ name: 'extra', type: { type: 'array', items: 'null' } }] };
    const nullsId = await registry.register('events', JSON.stringify(nulls));
    const { rejected } = await createEventCodec(registry).decode([
      stored(null),
      stored(Buffer.from('{"type":"message"}')),
      stored(prefix(99)),
      await writtenWith(registry, { type: 'string' }, 'text'),
      stored(good.value.subarray(0, -3)),
      stored(Buffer.concat([good.value, Buffer.from('more')])),
      stored(Buffer.concat([prefix(nullsId), avsc.Type.forSchema('long').toBuffer(1e12)])),
      await writtenWith(registry, EVENT_SCHEMA, { type: 'tool_invoked', session_id: 's' }),
    ]);
    expect(rejected.map(({ reason, detail }) => `${reason}: ${detail}`)).toEqual([
      expect.stringMatching(/^bad_frame: .*Confluent framing/),
      expect.stringMatching(/^bad_frame/),
      'unknown_schema: the registry has no schema 99',
      expect.stringMatching(/^incompatible_schema/),
      expect.stringMatching(/^bad_avro/),
      'bad_avro: the record has bytes left over',
      'bad_avro: a list claims more items than the record has bytes',
      'invalid_field: name is required',
    ]);
  });

  test('rejects nothing while the registry is down', async () => {
    const codec = createEventCodec({
      lookup: () => Promise.reject(new OutageError('The registry', 'refused')),
    });
    await expect(codec.decode([stored(prefix(1))])).rejects.toThrow(OutageError);
  });
});

test('the assessment codec gives back an assessment unchanged', async () => {
  const assessment = parseAssessment({
    assessment_id: 'a',
    session_id: 's',
    observer_name: 'Stall',
    severity: 'caution',
    summary: 'Again.',
    call_index: 4,
    timestamp: '2026-01-05T10:00:00.000001Z',
    observations: [
      { category: 'loop', description: 'Same result.', evidence: 'ls', call_indexes: [2, 3, 4] },
    ],
  });
  const codec = createAssessmentCodec(memoryRegistry());
  const [{ value }] = await codec.encode([assessment]);
  expect((await codec.decode([stored(value)])).accepted[0].value).toStrictEqual(assessment);
});
