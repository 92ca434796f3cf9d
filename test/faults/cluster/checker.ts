import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SchemaRegistry } from '@kafkajs/confluent-schema-registry';
import type { AssessmentJson, EventJson } from '@trimtab/events';
import { openRedisState } from '@trimtab/state/redis';
import { until } from '../../rig/index.ts';
import { NAMESPACE, type Stack } from './stack.ts';

// The checker trusts only what the agents sent. It reads Kafka with kafkajs's own consumer and registry client,
// and ClickHouse over plain HTTP, and takes the assessments that it expects from one offline fold.

interface Keyed {
  readonly session_id: string;
}

type Gist = Keyed & Pick<AssessmentJson, 'assessment_id' | 'summary'>;

const parseLines = <T>(text: string): T[] =>
  text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
const gistOf = ({ session_id, assessment_id, summary }: Gist) => `${session_id} ${assessment_id} ${summary}`;
const idOf = ({ session_id, event_id }: Keyed & { event_id?: string }) => `${session_id} ${event_id}`;

function compare(expected: readonly string[], found: readonly string[]) {
  const [wanted, distinct] = [new Set(expected), new Set(found)];
  return {
    missing: expected.filter((item) => !distinct.has(item)).length,
    unexpected: [...distinct].filter((item) => !wanted.has(item)).length,
    repeats: found.length - distinct.size,
  };
}

async function readTopic<T>({ client, registry }: Stack, role: string): Promise<T[]> {
  const topic = `${NAMESPACE}.${role}`;
  const admin = client.admin();
  await admin.connect();
  const offsets = await admin.fetchTopicOffsets(topic).finally(() => admin.disconnect());
  const total = offsets.reduce((sum, { high }) => sum + Number(high), 0);
  const values = new Map<string, Buffer>();
  const consumer = client.consumer({ groupId: `checker.${role}`, maxWaitTimeInMs: 100 });
  await consumer.subscribe({ topic, fromBeginning: true });
  await consumer.run({
    eachMessage: async ({ partition, message }) =>
      void values.set(`${partition} ${message.offset}`, message.value as Buffer),
  });
  await until(`all of ${topic}`, () => values.size >= total).finally(() => consumer.disconnect());
  const schemas = new SchemaRegistry({ host: registry.url });
  const records: T[] = [];
  for (const value of values.values()) records.push(await schemas.decode(value));
  return records;
}

async function select<Row>({ clickhouse }: Stack, sql: string): Promise<Row[]> {
  const response = await fetch(`${clickhouse.url}/?database=${NAMESPACE}`, {
    method: 'POST',
    body: `${sql} FORMAT JSONEachRow`,
  });
  if (!response.ok) throw new Error(await response.text());
  return parseLines(await response.text());
}

/** Each session's count of events, in the warehouse and then in Redis, less the count that was sent. */
async function countErrors(
  stack: Stack,
  sent: readonly EventJson[],
  poison: readonly EventJson[],
): Promise<number[]> {
  const counts = new Map<string, number>();
  for (const { session_id } of sent) counts.set(session_id, (counts.get(session_id) ?? 0) + 1);
  const rows = await select<Keyed & { event_count: number }>(
    stack,
    'SELECT session_id, event_count FROM sessions',
  );
  const stored = new Map(rows.map(({ session_id, event_count }) => [session_id, Number(event_count)]));
  const state = openRedisState({ url: stack.redis.url, namespace: NAMESPACE });
  const loaded = await state
    .load([...counts.keys()].map((session_id) => ({ ref: { project: 'default', session_id } })))
    .finally(() => state.close());
  return [...counts].flatMap(([session_id, count], index) => [
    (stored.get(session_id) ?? 0) - count,
    (loaded[index]?.saved?.version ?? 0) +
      poison.filter((event) => event.session_id === session_id).length -
      count,
  ]);
}

/** The poison records must be dead-lettered and stored, and be missing from session state alone. */
export async function check(stack: Stack, sent: readonly EventJson[], poison: readonly EventJson[]) {
  const file = join(stack.redis.folder, 'sent.jsonl');
  await writeFile(
    file,
    sent
      .filter((event) => !poison.includes(event))
      .map((event) => JSON.stringify(event))
      .join('\n'),
  );
  const assessments = parseLines<AssessmentJson>(await stack.trimtab('observe', '--json', file));
  const expected = assessments.map(gistOf);
  const warnings = assessments.filter(({ severity }) => severity === 'warning').map(gistOf);
  const delivered = compare(warnings, stack.receiver.alarms().map(gistOf));
  const ids = sent.map(idOf);

  const logged = compare(ids, (await readTopic<EventJson>(stack, 'events')).map(idOf));
  const rows = compare(
    ids,
    (await select<EventJson>(stack, 'SELECT session_id, event_id FROM events')).map(idOf),
  );
  const published = compare(expected, (await readTopic<Gist>(stack, 'assessments')).map(gistOf));
  const stored = compare(
    expected,
    (await select<Gist>(stack, 'SELECT session_id, assessment_id, summary FROM assessments')).map(gistOf),
  );
  const errors = await countErrors(stack, sent, poison);
  const letters = compare(poison.map(idOf), (await readTopic<EventJson>(stack, 'dead-letters')).map(idOf));
  const total = (sign: number) => errors.reduce((sum, error) => sum + Math.max(0, sign * error), 0);
  return {
    events: sent.length,
    assessments: expected.length,
    repeatsOnTopics: { events: logged.repeats, assessments: published.repeats },
    deliveries: {
      alarms: warnings.length,
      repeats: delivered.repeats,
      posts: stack.receiver.requests.length,
    },
    wrong: {
      eventsLost: logged.missing + rows.missing + total(-1),
      eventsCountedTwice: rows.repeats + rows.unexpected + total(1),
      assessmentsMissing: published.missing + stored.missing,
      assessmentsUnexpected: published.unexpected + stored.unexpected + stored.repeats,
      deliveriesMissing: delivered.missing,
      deliveriesUnexpected: delivered.unexpected,
      deadLetters: letters.missing + letters.unexpected,
    },
  };
}
