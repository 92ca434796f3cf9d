import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OutageError, parseEvent } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { createFold, resources, restore, retiredSnapshot } from '@trimtab/observers';
import { openEmbeddedState } from '@trimtab/state/embedded';
import { open } from 'lmdb';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startObserver } from './worker.ts';

const fold = createFold({ observers: [{ observer: resources(), trigger: { on_every_call: true } }] });
const call = (event_id, session_id = 's') => ({ type: 'tool_invoked', session_id, event_id, name: 'ls' });

async function world() {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-observer-'));
  const root = open({ path, maxDbs: 32 });
  const [log, state] = [openEmbeddedLog(root), openEmbeddedState(root)];
  const heard = { assessments: [], 'dead-letters': [] };
  onTestFinished(async () => {
    await log.close();
    await root.close();
    rmSync(path, { recursive: true });
  });
  await log.consume({
    topics: Object.keys(heard),
    start: 'earliest',
    onBatch: async ({ topic, records }) => void heard[topic].push(...records),
  });
  const caughtUp = (topic, read) =>
    expect.poll(async () => (await read()) === (await log.spans(topic))[0].end).toBe(true);

  return {
    root,
    log,
    state,
    heard,
    start: (changes) =>
      startObserver({
        log,
        state,
        fold,
        logger: pino({ level: 'silent' }),
        metrics: new Registry(),
        ...changes,
      }),
    send: async (...events) =>
      log.append(
        'events',
        await createEventCodec(log.schemas).encode(events.map((json) => parseEvent(json, {}))),
      ),
    /** What is on the assessments topic once the worker has caught up, as `session#call`. */
    async published() {
      await caughtUp('events', async () => (await log.positions('observer', 'events')).get(0));
      await caughtUp('assessments', () => heard.assessments.length);
      const { accepted } = await createAssessmentCodec(log.schemas).decode(heard.assessments);
      return accepted.map(({ value }) => `${value.session_id}#${value.call_index}`);
    },
  };
}

test('a batch of many sessions takes one load and one save, and known sessions take no load', async () => {
  const { state, start, send, published } = await world();
  const [load, save] = [vi.spyOn(state, 'load'), vi.spyOn(state, 'save')];
  await start();
  const round = (id) => ['a', 'b', 'c'].map((session) => call(id, session));
  await send(...round('1'), ...round('2'));
  await published();
  await send(...round('3'));
  expect((await published()).sort().join(' ')).toBe('a#1 a#2 a#3 b#1 b#2 b#3 c#1 c#2 c#3');
  expect([load.mock.calls.length, save.mock.calls.length]).toEqual([1, 2]);
});

test('an assessment that was saved but not published before a crash is published after it', async () => {
  const { log, start, send, published } = await world();
  const crashing = await start({ log: { ...log, append: () => Promise.reject(new Error('crash')) } });
  const crashed = expect(crashing.done).rejects.toThrow('crash');
  await send(call('1'));
  await crashed;
  await send(call('2'));
  await start();
  expect(await published()).toEqual(['s#1', 's#2']);
});

test('a save whose answer is lost takes effect once', async () => {
  const { state, start, send, published } = await world();
  const save = vi
    .fn(state.save)
    .mockImplementationOnce((writes) =>
      state.save(writes).then(() => Promise.reject(new OutageError('Redis', 'reset'))),
    );
  await start({ state: { ...state, save } });
  await send(call('1'), call('2'));
  expect(await published()).toEqual(['s#1', 's#2']);
});

test('wiped state is folded again from the log, and repeats assessments byte for byte', async () => {
  const { state, heard, start, send, published } = await world();
  await start();
  await send(call('1'), call('2'));
  await published();
  await state.clear();
  await send(call('3'));
  expect(await published()).toEqual(['s#1', 's#2', 's#1', 's#2', 's#3']);
  expect(heard.assessments[2].value).toEqual(heard.assessments[0].value);
});

test('a live session that is lost while the checkpoint survives is folded again', async () => {
  const { root, start, send, published } = await world();
  await start();
  await send(call('1'));
  await published();
  for (const name of ['state.sessions', 'state.ids'])
    await root.openDB(name, { encoding: 'binary' }).clearAsync();
  await send(call('2'));
  expect(await published()).toEqual(['s#1', 's#1', 's#2']);
});

test('an erased session stays erased', async () => {
  const { state, start, send, published } = await world();
  await start();
  await send(call('1'));
  await published();
  await send({ type: 'session_erased', session_id: 's', event_id: 'erase' });
  await published();
  await send(call('1'), call('2'), call('1', 'other'));
  expect(await published()).toEqual(['s#1', 'other#1']);
  expect((await state.load([{ ref: { project: 'default', session_id: 's' } }]))[0].saved).toMatchObject({
    snapshot: null,
    pending: [],
  });
});

test('a record that cannot be read is dead-lettered with its bytes, and the rest go on', async () => {
  const { log, heard, start, send, published } = await world();
  await log.append('events', [{ key: 's', value: Buffer.from('not avro') }]);
  await send(call('1'));
  await start();
  expect(await published()).toEqual(['s#1']);
  await expect
    .poll(() => heard['dead-letters'].map(({ key, value }) => [key, String(value)]))
    .toEqual([['s', 'not avro']]);
});

test('a save that is lost before its checkpoint moves is made again', async () => {
  const { state, start, send, published } = await world();
  const advance = vi.fn(state.advance).mockImplementationOnce(async (...args) => {
    await state.clear();
    // Another worker finds the store empty first, and starts the checkpoint again.
    await state.checkpoint(0);
    return state.advance(...args);
  });
  await start({ state: { ...state, advance } });
  await send(call('1'));
  await published();
  expect((await state.load([{ ref: { project: 'default', session_id: 's' } }]))[0].saved?.version).toBe(1);
});

test('a session is due to retire an hour after its end, and its events then still count once', async () => {
  const { state, start, send, published } = await world();
  const ref = { project: 'default', session_id: 's' };
  await start();
  await send(
    call('1'),
    call('2'),
    { type: 'session_ended', session_id: 's', event_id: 'end' },
    call('1', 'open'),
  );
  await published();
  expect(await state.endings.due(0, Date.now() + 3_500_000, 10)).toEqual([]);
  expect(await state.endings.due(0, Date.now() + 3_600_000, 10)).toMatchObject([{ ref }]);

  const [{ saved }] = await state.load([{ ref }]);
  await state.retire([{ ref, saved, snapshot: retiredSnapshot(fold.retire(restore(saved.snapshot))) }]);
  for (const id of ['1', '3', '2', '3']) {
    await send(call(id));
    await published();
  }
  expect(await published()).toEqual(['s#1', 's#2', 'open#1', 's#3']);
});
