import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventToJson, parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { readTopic } from '@trimtab/log';
import { openKafkaLog } from '@trimtab/log/kafka';
import { expect, test } from 'vitest';
import { python, ROOT, runTool, startProxy } from '../rig/index.ts';
import { clusterEnv, jsonLines, launch, parseLines, tempFile, trimtab } from './harness.ts';

const EXAMPLE = join(ROOT, 'examples', 'python-kafka');
const REQUIREMENTS = readFileSync(join(EXAMPLE, 'requirements.txt'), 'utf8').trim().split('\n');

async function migrated(context) {
  const env = await clusterEnv(context);
  expect(await trimtab(['migrate'], { env })).toMatchObject({ code: 0 });
  const log = openKafkaLog({
    brokers: [env.TRIMTAB_KAFKA_BROKERS],
    schemaRegistryUrl: env.TRIMTAB_SCHEMA_REGISTRY_URL,
    namespace: env.TRIMTAB_NAMESPACE,
  });
  context.onTestFinished(() => log.close());
  const read = async () =>
    [...(await log.positions('observer', 'events')).values()].reduce((a, b) => a + b, 0);
  const run = async (more = {}) => {
    const worker = launch(['run', 'observer'], { env: { ...env, ...more } });
    await worker.printed(/"started"/);
    return worker;
  };
  return { env, log, read, run };
}

test("Python's own serializer sends sessions in every codec, and its consumer reads their assessments", async (context) => {
  const [interpreter, { env, log, read, run }] = await Promise.all([
    python(context, REQUIREMENTS),
    migrated(context),
  ]);
  const variables = Object.entries(env).map((pair) => pair.join('='));
  const codecs = ['none', 'gzip', 'snappy', 'lz4', 'zstd'];
  const produce = (codec) =>
    runTool('env', [...variables, interpreter, join(EXAMPLE, 'produce.py'), `from-${codec}`, codec]);
  await Promise.all([run(), ...codecs.map(produce)]);
  await expect.poll(read).toBe(12 * codecs.length);

  const records = [];
  await readTopic(log, 'events', (batch) => void records.push(...batch.records));
  const { accepted } = await createEventCodec(log.schemas).decode(records);
  expect(accepted).toHaveLength(12 * codecs.length);

  // What we write for the same sessions must join them on their partitions.
  await log.append(
    'events',
    codecs.map((codec) => ({ key: `from-${codec}`, value: records[0].value })),
  );
  const placed = new Set();
  await readTopic(log, 'events', ({ records }) =>
    records.forEach(({ key, partition }) => void placed.add(`${key} ${partition}`)),
  );
  expect(placed.size).toBe(codecs.length);

  const events = accepted
    .map(({ value }) => eventToJson(value))
    .filter(({ session_id }) => session_id === 'from-zstd');
  expect(events[1]).toMatchObject({
    name: 'bash',
    params: { command: 'pytest tests/test_login.py' },
    success: false,
  });
  const expected = parseLines(
    (await trimtab(['observe', '--json', tempFile('run.jsonl', jsonLines(events))])).stdout,
  );
  expect(expected.map(({ observer_name }) => observer_name)).toContain('Stall');

  const consumer = spawn(interpreter, [join(EXAMPLE, 'consume.py'), 'from-zstd'], {
    env: { ...process.env, ...env },
  });
  context.onTestFinished(() => void consumer.kill('SIGKILL'));
  let printed = '';
  consumer.stdout.on('data', (text) => (printed += text));
  const gist = ({ assessment_id, severity, summary }) => ({ assessment_id, severity, summary });
  await expect.poll(() => parseLines(printed).map(gist)).toEqual(expected.map(gist));
});

test('a registry outage dead-letters nothing; a bad record is dead-lettered and its partition moves on', async (context) => {
  const { env, log, read, run } = await migrated(context);
  const proxy = await startProxy(env.TRIMTAB_SCHEMA_REGISTRY_URL);
  context.onTestFinished(proxy.stop);
  const worker = await run({ TRIMTAB_SCHEMA_REGISTRY_URL: proxy.url });
  await proxy.cut();

  const call = (event_id) => parseEvent({ type: 'tool_invoked', session_id: 's', event_id, name: 'ls' }, {});
  const [before, after] = await createEventCodec(log.schemas).encode([call('a'), call('b')]);
  const bad = [
    Buffer.from('{"type":"message"}'),
    Buffer.from([0, 0x7f, 0, 0, 0]),
    before.value.subarray(0, 9),
    null,
  ];
  await log.append('events', [before, ...bad.map((value) => ({ key: 's', value })), after]);
  await worker.printed(/the schema registry is unavailable/);
  expect([await read(), await log.spans('dead-letters')]).toMatchObject([0, [{ end: 0 }]]);

  await proxy.mend();
  await expect.poll(read).toBe(6);
  const letters = parseLines((await trimtab(['dead-letters', '--json'], { env })).stdout);
  expect(letters.map(({ offset, reason, key, value_base64 }) => [offset, reason, key, value_base64])).toEqual(
    ['bad_frame', 'unknown_schema', 'bad_avro', 'bad_frame'].map((reason, at) => [
      at + 1,
      reason,
      's',
      bad[at]?.toString('base64') ?? null,
    ]),
  );
  expect(await worker.stop()).toMatchObject({ code: 0 });
});
