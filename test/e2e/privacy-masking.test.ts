import { SchemaRegistry } from '@kafkajs/confluent-schema-registry';
import { EVENT_SCHEMA, HOUSEKEEPING_TYPES, recordOf, splitEventSchema, withoutNull } from '@trimtab/events';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { expect, test } from 'vitest';
import { MODES, upIn } from './harness.ts';
import { failingRun, holding, inspect, isStored } from './privacy-stores.ts';

// Every secret holds "zebra" or 4242, so that a fragment or a search term of one is found too.
const LEAK = /zebra|4242 ?4242/i;
const TEXT = `deploy ghp_${'Zebra7'.repeat(6)} DB_PASSWORD=zebra9 to zebra@example.com on 4242 4242 4242 4242 for ZEBRA-1234`;
const MASKED =
  'deploy [masked credential] DB_PASSWORD=[masked credential] to [masked email] on [masked card] for [masked badge]';
/** Secrets that only the structure around them gives away. */
const STRUCTURED = {
  headers: { Authorization: ['Basic zebrazebra'] },
  secret: ['zebra'],
  vars: [{ value: 'zebra', name: 'DB_PASSWORD' }],
  parameter: { Name: 'DB_PASSWORD', Value: 'zebra' },
};
const OBJECT = {
  note: TEXT,
  [TEXT]: [{ password: 'zebra "crossing"' }],
  env: [{ name: 'API_KEY', value: 'zebra' }],
  args: ['--password', 'zebra'],
  card: 4242424242424242,
  ...STRUCTURED,
};
const mask = { emails: true, cards: true, patterns: { badge: 'ZEBRA-\\d{4}' } };

/** One event of each type, with secrets in every field of the schema that takes text and is not an id. */
function everyType(session_id) {
  const { bodies } = splitEventSchema(EVENT_SCHEMA);
  const contentOf = ({ name, kind, type, required }) => {
    const fixed = {
      budget: {},
      labels: { note: TEXT },
      reply: 'dismiss',
      outcome: 'failure',
      rating: 'wrong',
    }[name];
    if (fixed) return fixed;
    if (kind === 'id') return required ? 'id' : undefined;
    if (kind && kind !== 'text') return OBJECT;
    if (withoutNull(type).items === 'string') return [TEXT];
    return withoutNull(type) === 'string' ? TEXT : undefined;
  };
  return bodies
    .filter(({ name }) => !HOUSEKEEPING_TYPES.has(name))
    .map((body) => ({
      type: body.name,
      session_id,
      attributes: OBJECT,
      unknown_field: TEXT,
      ...Object.fromEntries(recordOf(body).fields.map((field) => [field.name, contentOf(field)])),
    }));
}

function otlpSpan() {
  const attributes = Object.entries({
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.conversation.id': 'otlp',
    'gen_ai.tool.name': 'bash',
    'gen_ai.tool.call.arguments': JSON.stringify(OBJECT),
    'gen_ai.tool.call.result': TEXT,
    'http.request.header.authorization': 'Bearer zebrazebra',
  }).map(([key, stringValue]) => ({ key, value: { stringValue } }));
  const span = {
    traceId: 'a'.repeat(32),
    spanId: 'b'.repeat(16),
    name: TEXT,
    attributes,
    status: { code: 2, message: TEXT },
  };
  const times = { startTimeUnixNano: `${Date.now()}000000`, endTimeUnixNano: `${Date.now()}000001` };
  return { resourceSpans: [{ scopeSpans: [{ spans: [{ ...span, ...times }] }] }] };
}

const chatFile = [
  { role: 'user', content: TEXT },
  {
    role: 'assistant',
    tool_calls: [
      { id: 'c', type: 'function', function: { name: 'bash', arguments: JSON.stringify(OBJECT) } },
    ],
  },
  { role: 'tool', tool_call_id: 'c', content: JSON.stringify(OBJECT) },
];

/** Writes to Kafka with other people's clients, past the api. */
async function produceDirectly(env) {
  const registry = new SchemaRegistry({ host: env.TRIMTAB_SCHEMA_REGISTRY_URL });
  const topic = `${env.TRIMTAB_NAMESPACE}.events`;
  const id = await registry.getLatestSchemaId(`${topic}-value`);
  const bodies = [
    ['tool_invoked', { name: 'bash', params: JSON.stringify(OBJECT), output: TEXT }],
    ['trajectory_saved', { trajectory_id: 'direct', data: JSON.stringify(OBJECT) }],
    [
      'trajectory_processed',
      { trajectory_id: 'direct', searchable_summary: TEXT, score_reasoning: TEXT, tags: [TEXT] },
    ],
  ];
  const messages = [];
  for (const [type, body] of bodies) {
    messages.push({
      key: 'direct',
      value: await registry.encode(id, { type, session_id: 'direct', event_id: type, [type]: body }),
    });
  }
  const kafka = new Kafka({ brokers: [env.TRIMTAB_KAFKA_BROKERS], logLevel: logLevel.NOTHING });
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer.send({ topic, messages });
  await producer.disconnect();
}

test.for(MODES)(
  'in %s mode no secret reaches a table, the state or an assessment, by any path',
  async (mode, context) => {
    const server = await upIn(mode, context, { settings: { mask } });
    const post = async (path, body) => {
      const response = await server.request('POST', path, body);
      expect(response.status, path).toBeLessThan(300);
      return response.body;
    };

    await server.send(everyType('fields'));
    await post('/v1/traces', otlpSpan());
    const imported = await post('/v1/import', chatFile);
    await post('/v1/examples', { query: TEXT, session_id: 'asker' });
    const trajectory = await post('/v1/trajectories', { agent_id: 'coder', data: OBJECT });
    const patched = await server.request('PATCH', `/v1/trajectories/${trajectory.id}`, {
      data: { ...OBJECT, more: TEXT },
    });
    expect(patched.body.data.more).toBe(MASKED);
    if (mode === 'cluster') {
      await produceDirectly(server.env);
      await expect
        .poll(async () => (await server.request('GET', '/v1/trajectories/direct')).body.data?.note)
        .toBe(MASKED);
    }
    // Evidence is cut short, which must not leave the first half of a secret.
    const cutRuns = [40, 100, 160].map((length) =>
      failingRun(`cut${length}`, `${'x '.repeat(length / 2)}${TEXT} `.repeat(4)),
    );
    await server.send([...cutRuns.flat(), ...failingRun('loop', TEXT)]);

    const held = Object.entries(STRUCTURED).map(([id, value]) => [id, { [id]: value }]);
    for (const [id, params] of held) {
      const withSecret = (event) =>
        event.type === 'tool_invoked' ? { ...event, params, output: `Got ${JSON.stringify(params)}` } : event;
      await server.send(failingRun(id, TEXT).map(withSecret));
    }

    const runs = ['cut40', 'cut100', 'cut160', 'loop', ...Object.keys(STRUCTURED)];
    const sessions = [
      'fields',
      'otlp',
      'asker',
      ...imported.sessions,
      ...runs,
      ...(mode === 'cluster' ? ['direct'] : []),
    ];
    for (const id of runs) await expect.poll(() => isStored(server, id)).toBe(true);
    for (const id of sessions) {
      await expect
        .poll(async () => (await server.request('GET', `/v1/sessions/${id}/events`)).status)
        .toBe(200);
      const events = JSON.stringify(await server.list(`/v1/sessions/${id}/events`));
      expect(events, id).toContain(MASKED);
    }
    const evidence = JSON.stringify(await server.list('/v1/sessions/loop/assessments'));
    expect(evidence).toContain('deploy [masked credential]');

    const { stderr } = await server.stop();
    const { tables, states, topics } = await inspect(server, sessions);
    const places = { ...tables, state: states.join(), assessments: topics.assessments, stderr };
    const leaks = holding(places, LEAK).map(
      (name) => `${name}: ${places[name].match(/.{0,60}(zebra|4242 ?4242).{0,20}/i)[0]}`,
    );
    expect(leaks).toEqual([]);
    // The log keeps what it was sent, as the docs say.
    expect(topics.events).toContain(TEXT);
  },
);
