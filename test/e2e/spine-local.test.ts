import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fullSuiteOnly } from '../rig/index.ts';
import { tempDir, tempFile, trimtab, up } from './harness.ts';

test('every acknowledged event survives kill -9, and counts once', async () => {
  fullSuiteOnly('time for four starts');
  const data = tempDir();
  const call = (index) => ({
    type: 'tool_invoked',
    session_id: 's',
    event_id: `e${index}`,
    name: 'read',
    params: { index },
    output: `page ${index}`,
  });
  const acknowledged = new Set();
  let sent = 0;

  for (let life = 1; life <= 3; life++) {
    const server = await up({ data });
    const senders = Array.from({ length: 4 }, async () => {
      for (let round = 0; round < 1000; round++) {
        for (const id of (await server.send([call(sent++), call(sent++)])).event_ids) acknowledged.add(id);
        // The other senders are in mid-request at this moment.
        if (acknowledged.size >= life * 300) server.child.kill('SIGKILL');
      }
    });
    expect((await Promise.allSettled(senders)).map(({ status }) => status)).toEqual(
      Array(4).fill('rejected'),
    );
    await server.exited;
  }

  const server = await up({ data });
  await server.send(call('-last'));
  const { call_index } = await server.contextAfter('s', 'e-last');
  const storedIds = async () =>
    (await server.list('/v1/sessions/s/events?limit=1000')).map(({ event_id }) => event_id);
  await expect.poll(storedIds).toContain('e-last');
  const stored = await storedIds();
  expect(stored).toEqual(expect.arrayContaining([...acknowledged]));
  expect([stored.length, new Set(stored).size]).toEqual([call_index, call_index]);
});

test('a folder that is in use, or a port that is taken, gets a clear message and harms nothing', async () => {
  const server = await up();
  const port = new URL(server.url).port;
  expect(await trimtab(['up', '--data', server.data, '--port', '0'])).toMatchObject({
    code: 1,
    stderr: `trimtab: The data folder ${server.data} is already in use by another Trimtab (process ${server.child.pid}, at ${server.url}). Stop it, or choose another folder with --data.\n`,
  });
  expect(await trimtab(['up', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`^trimtab: Port ${port} is already in use.*--port.\n$`)),
  });
  expect(await server.send({ type: 'session_started', session_id: 's' })).toMatchObject({ accepted: 1 });
});

test.each([
  [['up', '--data', tempFile('file', '')], /Cannot use .* as the data folder/],
  [['up', '--port', 'http'], /A port is a number/],
  [['up', '--config', 'missing.yaml'], /Cannot read missing.yaml/],
  [
    ['up', '--port', '0', '--config', tempFile('trimtab.yaml', 'observers: [{use: stal}]')],
    /"stal" is not an observer/,
  ],
  [['run', 'observer'], /is for cluster mode/],
  [['run', 'cook'], /Allowed choices are api, observer, sink, curator/],
  [['observe', 'missing.jsonl'], /missing.jsonl/],
])('trimtab %j says what is wrong, without a stack trace', async (args, message) => {
  const { code, stderr } = await trimtab(args);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('the demo shows its agent being told a way out, and then of a loop', async () => {
  const data = tempDir();
  const { code, stdout, stderr } = await trimtab(['demo', '--exit', '--data', data]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(
    /#3 .*failed[^#]*## Traj[^#]*### Lesson \[info\][^#]*make test-db[^#]*at once[\s\S]*failed[\s\S]*## Trajectory Assessment[\s\S]*### Stall \[caution\][\s\S]*tries something else[\s\S]*Done:/,
  );
  expect(readdirSync(data)).toEqual(expect.arrayContaining(['store', 'warehouse']));
});
