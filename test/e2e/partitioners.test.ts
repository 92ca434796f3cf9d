import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { python, ROOT, runTool } from '../rig/index.ts';
import { clusterEnv, launch, tempFile, trimtab, up } from './harness.ts';

const REQUIREMENTS = readFileSync(join(ROOT, 'examples/python-kafka/requirements.txt'), 'utf8')
  .trim()
  .split('\n');
const CALLS = 60;

// librdkafka as it comes, but for a keyless record's partition changing every time.
const PRODUCER = `
import sys, time
from confluent_kafka import Producer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
brokers, url, topic, *sessions = sys.argv[1:]
registry = SchemaRegistryClient({"url": url})
serialize = AvroSerializer(registry, registry.get_latest_version(topic + "-value").schema, conf={"auto.register.schemas": False})
producer = Producer({"bootstrap.servers": brokers, "sticky.partitioning.linger.ms": 0})
for at in range(${CALLS}):
    for session in sessions:
        call = {"name": "bash", "output": "no", "success": False}
        event = {"type": "tool_invoked", "session_id": session, "event_id": f"k{at}", "tool_invoked": call}
        value = serialize(event, SerializationContext(topic, MessageField.VALUE))
        producer.produce(topic, key=None if session == "keyless" else session, value=value)
    producer.flush()
    time.sleep(0.05)
`;

test("sessions keep their totals under librdkafka's default partitioner, and a split one is reported", async (context) => {
  const [interpreter, cluster] = await Promise.all([python(context, REQUIREMENTS), clusterEnv(context)]);
  const env = { ...cluster, TRIMTAB_KAFKA_PARTITIONS: '6' };
  const server = await up({ env });
  const sink = launch(['run', 'sink', '--port', '0'], { env });
  const [, sinkUrl] = await sink.printed(/"url":"([^"]+)"/);
  const script = tempFile('produce.py', PRODUCER);
  const {
    TRIMTAB_KAFKA_BROKERS: brokers,
    TRIMTAB_SCHEMA_REGISTRY_URL: registry,
    TRIMTAB_NAMESPACE: namespace,
  } = env;
  const produce = (ids) => runTool(interpreter, [script, brokers, registry, `${namespace}.events`, ...ids]);
  const expectCalls = (id, count) =>
    expect
      .poll(() => server.get(`/v1/sessions/${id}`))
      .toMatchObject({ tool_call_count: count, live: { call_index: count } });
  const logs = () => server.output.stderr + sink.output.stderr;

  const whole = ['a', 'b', 'c', 'd'].map((name) => `whole-${name}`);
  await produce(whole);
  for (const id of whole) await expectCalls(id, CALLS);
  const elsewhere = await trimtab(['sql', 'SELECT session_id FROM session_partitions'], { env });
  expect(elsewhere.stdout).toContain('whole-');
  expect(logs()).not.toContain('murmur2_random');

  const split = ['split-a', 'split-b', 'split-c', 'keyless'];
  const producing = produce(split);
  await expect.poll(() => server.get('/v1/sessions/keyless')).toBeTruthy();
  for (let at = 0; at < CALLS; at++)
    await server.send(split.map((session_id) => ({ type: 'tool_invoked', session_id, name: 'ls' })));
  await producing;
  for (const id of split) {
    await expectCalls(id, 2 * CALLS);
    expect(await server.list(`/v1/sessions/${id}/events?limit=7`)).toHaveLength(2 * CALLS);
  }
  expect(logs()).toContain('partitioner=murmur2_random');
  const metrics = (await server.get('/metrics')) + (await (await fetch(`${sinkUrl}/metrics`)).text());
  expect(metrics).toMatch(/^trimtab_sink_split_session_records_total [1-9]/m);
});
