import { join } from 'node:path';
import { createFold } from '@trimtab/observers';
import { openEmbeddedState } from '@trimtab/state/embedded';
import { open } from 'lmdb';
import { expect, test } from 'vitest';
import { retireSome } from '../../services/api/src/retirement.ts';
import { tempDir, up } from './harness.ts';

const failure = (event_id) => ({
  type: 'tool_invoked',
  event_id,
  name: 'bash',
  params: { command: 'make' },
  output: 'no rule',
  success: false,
});
const ENDED = { type: 'session_ended', event_id: 'end' };
const inSession = (session_id, events) => events.map((event) => ({ ...event, session_id }));
const RUN = [
  { type: 'session_started', event_id: 'start', budget: { max_tool_calls: 4 } },
  ...['1', '2', '3'].map(failure),
  ENDED,
];

test('a retired session shows its last block, counts a late repeat once, and goes on with its budget', async () => {
  const data = tempDir();
  let server = await up({ data });
  await server.send([...inSession('old', RUN), ...inSession('resumed', [...RUN, failure('4')])]);
  const { context } = await server.contextAfter('old', 'end');
  expect(context).toContain('### Stall');
  await server.contextAfter('resumed', '4');
  await server.stop();

  const root = open({ path: join(data, 'store'), maxDbs: 32 });
  const state = openEmbeddedState(root);
  const reads = ['old', 'resumed'].map((session_id) => ({ ref: { project: 'default', session_id } }));
  const retiredAfter = async (minutes) => {
    await retireSome({ state, fold: createFold() }, 0, Date.now() + minutes * 60_000);
    return (await state.load(reads)).map(({ saved }) => saved.retiredIds !== undefined);
  };
  expect(await retiredAfter(55)).toEqual([false, false]);
  expect(await retiredAfter(61)).toEqual([true, false]);
  await root.close();

  server = await up({ data });
  expect(await server.get('/v1/sessions/old/context')).toMatchObject({ context, call_index: 3 });
  await server.send(inSession('old', [...RUN, failure('4')]));
  const resumed = await server.contextAfter('old', '4');
  expect(resumed).toMatchObject({
    call_index: 4,
    context: expect.stringContaining('exhausted your tool call budget'),
  });
  expect(resumed.context).not.toContain('### Stall');
});
