import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parseAssessment } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { openKafkaLog } from '@trimtab/log/kafka';
import { Trimtab } from '@trimtab/sdk';
import { kafka, subscribe } from '@trimtab/sdk/kafka';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freePort, hasTool, ROOT } from '../rig/index.ts';
import { parseLines, up, upIn } from './harness.ts';

const example = (path) => join(ROOT, 'examples', path);

async function run(path, args, env, program = process.execPath) {
  const { stdout, stderr } = await promisify(execFile)(program, [example(path), ...args], {
    env: { PATH: process.env.PATH, TRIMTAB_CONTEXT_TIMEOUT_MS: '30000', ...env },
  });
  expect(stderr).toBe('');
  return { stdout, path: `/v1/sessions/${/^Session (\S+)/.exec(stdout)?.[1]}` };
}

/** The third call makes the loop, so the fourth prompt is the very next one. */
const STALL_IN_NEXT_PROMPT =
  /Prompt 3: no feedback\nPrompt 4: \n\n## Trajectory Assessment\n\n### Stall .*\nThere is no such setting\.\n$/s;

const expectStored = (server, path, fields) =>
  expect.poll(async () => (await server.request('GET', path)).body).toMatchObject(fields);

const LOOPED = { status: 'completed', tool_call_count: 3, llm_call_count: 4, alarm_count: 1 };

describe('with no server', () => {
  test('inline', async () => {
    expect((await run('inline/agent.js', [])).stdout).toContain(
      'The same `run_tests` call has failed the same way 3 times.',
    );
  });

  test('the looping agent', async () => {
    expect((await run('looping-agent/agent.js', ['inline'])).stdout).toMatch(STALL_IN_NEXT_PROMPT);
  });
});

describe('with a local server', () => {
  let server: Awaited<ReturnType<typeof up>>;
  beforeAll(async () => {
    server = await up();
    return () => server.stop();
  });

  test('the looping agent', async () => {
    const { stdout, path } = await run('looping-agent/agent.js', ['http'], { TRIMTAB_URL: server.url });
    expect(stdout).toMatch(STALL_IN_NEXT_PROMPT);
    await expectStored(server, path, LOOPED);
  });

  test('the AI SDK', async () => {
    const { stdout, path } = await run('ai-sdk/agent.js', [], { TRIMTAB_URL: server.url });
    expect(stdout).toContain('After 4 steps: I cannot find that order.');
    await expectStored(server, path, { ...LOOPED, task: 'Where is order A-17?', prompt_tokens: 1600 });
  });

  test('Python', async (context) => {
    if (!hasTool('python3')) context.skip('python3 must be on the PATH');
    const { stdout, path } = await run('python-http/agent.py', [], { TRIMTAB_URL: server.url }, 'python3');
    expect(stdout).toMatch(/After call 3:.*### Stall/s);
    await expectStored(server, path, { status: 'failed', tool_error_count: 3 });
  });
});

// The first of these tests also waits for the cluster's servers to start.
describe('with a cluster', { timeout: 300_000 }, () => {
  let started: ReturnType<typeof upIn>;
  async function cluster(context) {
    started ??= upIn('cluster', context);
    const server = await started.catch((error) => {
      started = undefined;
      throw error;
    });
    const { TRIMTAB_KAFKA_BROKERS, TRIMTAB_SCHEMA_REGISTRY_URL, TRIMTAB_NAMESPACE } = server.env;
    const connection = {
      brokers: [TRIMTAB_KAFKA_BROKERS],
      schemaRegistryUrl: TRIMTAB_SCHEMA_REGISTRY_URL,
      namespace: TRIMTAB_NAMESPACE,
    };
    return { server, connection };
  }

  test("the looping agent over Kafka, and the consumer of the worker's assessments", async (context) => {
    const { server } = await cluster(context);
    const consumer = spawn(process.execPath, [example('assessments-consumer/consumer.js')], {
      env: server.env,
    });
    onTestFinished(() => void consumer.kill('SIGKILL'));
    let printed = '';
    consumer.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    expect(String(await once(consumer.stderr, 'data'))).toContain('Listening');

    const paths = [];
    // Without a URL the feedback is folded in the agent's process; with one it is the worker's.
    for (const env of [{}, { TRIMTAB_URL: server.url }]) {
      const { stdout, path } = await run('looping-agent/agent.js', ['kafka'], { ...server.env, ...env });
      expect(stdout).toMatch(STALL_IN_NEXT_PROMPT);
      await expectStored(server, path, LOOPED);
      paths.push(path);
    }
    await expect
      .poll(() =>
        parseLines(printed).map(
          ({ session_id, observer_name }) => `/v1/sessions/${session_id} ${observer_name}`,
        ),
      )
      .toEqual(paths.map((path) => `${path} Stall`));
    consumer.kill('SIGINT');
    expect(await once(consumer, 'close')).toEqual([0, null]);
  });

  test('the subscriber hides repeats and other projects, and steps over a bad record', async (context) => {
    const { connection } = await cluster(context);
    const [got, problems] = [[], []];
    const subscription = await subscribe({
      ...connection,
      project: 'blue',
      onAssessment: (one) => got.push(one),
      onProblem: (one) => problems.push(one),
    });
    const log = openKafkaLog(connection);
    const made = [
      ['a', 'blue'],
      ['a', 'blue'],
      ['b', 'red'],
      ['c', 'blue'],
    ].map(([assessment_id, project]) =>
      parseAssessment({
        assessment_id,
        project,
        session_id: 's',
        observer_name: 'Stall',
        severity: 'warning',
        summary: 'Again',
      }),
    );
    const records = await createAssessmentCodec(log.schemas).encode(made);
    await log.append('assessments', [{ key: 's', value: Buffer.from('not Avro') }, ...records]);
    await expect.poll(() => got.at(-1)?.assessment_id).toBe('c');
    await Promise.all([subscription.close(), log.close()]);
    expect(got.map(({ assessment_id }) => assessment_id)).toEqual(['a', 'c']);
    expect(problems).toMatchObject([{ code: 'invalid_record' }]);
  });

  test('a handler that throws ends its subscription, and the group is given the assessment again', async (context) => {
    const { connection } = await cluster(context);
    const options = { ...connection, group: 'fragile', start: 'earliest', project: 'green', onProblem() {} };
    const trimtab = new Trimtab({ transport: kafka(connection), project: 'green' });
    const session = trimtab.session();
    for (let i = 0; i < 3; i++)
      session.toolInvoked({ name: 'search', params: 'retry', output: 'No file mentions retry.' });
    expect(await trimtab.close()).toBe(true);
    const failing = await subscribe({
      ...options,
      onAssessment: () => Promise.reject(new Error('pager down')),
    });
    await expect(failing.done).rejects.toThrow('pager down');
    const got = [];
    const subscription = await subscribe({ ...options, onAssessment: (one) => got.push(one) });
    await expect.poll(() => got).toMatchObject([{ session_id: session.id, observer_name: 'Stall' }]);
    await subscription.close();
  });

  test('an agent whose Kafka is down still has feedback, and is told what was not sent', async (context) => {
    const { connection } = await cluster(context);
    const problems = [];
    const transport = kafka({ ...connection, brokers: [`127.0.0.1:${await freePort()}`] });
    const trimtab = new Trimtab({ transport, flushTimeoutMs: 1, onProblem: (one) => problems.push(one) });
    const session = trimtab.session();
    for (let i = 0; i < 3; i++)
      session.toolInvoked({ name: 'search', params: 'retry', output: 'No file mentions retry.' });
    expect(await session.context()).toContain('### Stall');
    expect(await trimtab.close()).toBe(false);
    expect(problems.at(-1).message).toMatch(/^4 events were not delivered: Kafka is unavailable/);
  });

  test('over Kafka, a false claim is answered once, by the server or in process', async (context) => {
    const { server, connection } = await cluster(context);
    for (const url of [server.url, undefined]) {
      const options = { url, project: 'claims', contextTimeoutMs: 60_000, flushTimeoutMs: 60_000 };
      const trimtab = new Trimtab({ transport: kafka(connection), ...options });
      const session = trimtab.session();
      for (let i = 0; i < 3; i++)
        session.toolInvoked({
          name: 'bash',
          params: { command: 'pytest' },
          output: '1 failed',
          success: false,
        });
      const advice = await session.beforeStop('All tests pass.');
      expect(advice.match(/^### .*/gm)).toEqual(['### Verification [warning]']);
      expect([await session.beforeStop('All tests pass.'), await trimtab.close()]).toEqual(['', true]);
    }
  });
});
