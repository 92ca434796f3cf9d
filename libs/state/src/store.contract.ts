import { expect, test } from 'vitest';

const ref = { project: 'p', session_id: 's' };

function write(expectedVersion, eventIds, more = {}, session = ref) {
  const saved = {
    version: expectedVersion + eventIds.length,
    partition: 2,
    offset: 2 ** 40,
    snapshot: Buffer.from([0, 255, expectedVersion]),
    pending: [],
    ...more,
  };
  return { ref: session, expectedVersion, eventIds, saved };
}

/** What every StateStore must do. `open(context)` gives a new, empty store. */
export function stateStoreContract(open) {
  const storeTest = (name, body) =>
    test(name, async (context) => {
      const store = await open(context);
      context.onTestFinished(() => store.close());
      await body(
        store,
        async (eventIds = [], session = ref) => (await store.load([{ ref: session, eventIds }]))[0],
      );
    });

  storeTest('gives back a session whole, and which ids it has seen', async (store, load) => {
    expect(await load(['a'])).toEqual({ saved: undefined, seen: [false] });
    const first = write(0, ['a', 'b'], { pending: [Buffer.from('one'), Buffer.from([0])] });
    expect(await store.save([first])).toEqual([true]);
    expect(await load(['b', 'c', 'a'])).toEqual({ saved: first.saved, seen: [true, false, true] });
  });

  storeTest(
    'gives the timers that are due, earliest first, and settles only those that are unchanged',
    async (store) => {
      const now = Date.now();
      const timer = (session_id, offset) => ({ ref: { project: 'p', session_id }, dueMs: now + offset });
      const { timers } = store;
      await timers.set(0, [timer('{a}', 2), timer('b', 1), timer('c', 3), timer('d', 9)]);
      const due = await timers.due(0, now + 3, 10);
      expect(due).toEqual([timer('b', 1), timer('{a}', 2), timer('c', 3)]);
      expect(await timers.due(0, now + 3, 1)).toEqual([timer('b', 1)]);
      await timers.set(0, [timer('b', 5)]);
      await timers.settle(0, [due[0], due[1], { ...due[2], nextMs: now + 7 }]);
      expect(await timers.due(0, now + 9, 10)).toEqual([timer('b', 5), timer('c', 7), timer('d', 9)]);
      await store.clear();
      expect(await timers.due(0, now + 9, 10)).toEqual([]);
    },
  );

  storeTest('refuses a deposed writer, and a write that is sent twice', async (store, load) => {
    await store.save([write(0, ['a'])]);
    const second = write(1, ['b']);
    expect(await store.save([second])).toEqual([true]);
    for (const stale of [second, write(1, ['c']), write(0, ['c']), write(3, ['c'])])
      expect(await store.save([stale])).toEqual([false]);
    expect(await load(['c'])).toEqual({ saved: second.saved, seen: [false] });
  });

  storeTest(
    'refuses the whole of a write that repeats an id, however old, and no other in its batch',
    async (store, load) => {
      const many = Array.from({ length: 12_000 }, (_, index) => `e${index}`);
      await store.save([write(0, many)]);
      const repeat = write(12_000, [...many.map((id) => `new-${id}`), 'e0']);
      expect(await store.save([repeat, write(0, ['e0'], {}, { ...ref, session_id: 'other' })])).toEqual([
        false,
        true,
      ]);
      expect((await load([...many, 'new-e0'])).seen).toEqual([...many.map(() => true), false]);
    },
  );

  storeTest('keeps sessions apart, whatever their names', async (store) => {
    const names = [
      ['a', 'b:c'],
      ['a:b', 'c'],
      ['a', '{}'],
      ['a', '}x{'],
      ['a', '%7B%7D'],
      ['a', '\0'],
      ['😀'.repeat(128), '界'.repeat(256)],
    ];
    for (let index = 0; index < 450; index++) names.push(['p', `s${index}`]);
    const refs = names.map(([project, session_id]) => ({ project, session_id }));
    expect(await store.save(refs.map((one, offset) => write(0, ['e'], { offset }, one)))).toEqual(
      refs.map(() => true),
    );
    expect((await store.load(refs.map((one) => ({ ref: one })))).map(({ saved }) => saved.offset)).toEqual([
      ...refs.keys(),
    ]);
  });

  storeTest('leaves only a tombstone of an erased session', async (store, load) => {
    await store.save([write(0, ['a'])]);
    await store.save([write(1, ['erase'], { snapshot: null })]);
    expect(await load(['a'])).toMatchObject({ saved: { version: 2, snapshot: null }, seen: [false] });
  });

  storeTest('moves a checkpoint only from where it has been', async (store) => {
    const { offset, epoch } = await store.checkpoint(1);
    const advance = (from, next) => store.advance(1, { offset: from, epoch }, next);
    expect([offset, await advance(0, 5), await advance(6, 9), await advance(3, 8)]).toEqual([
      0,
      true,
      false,
      true,
    ]);
    expect([await store.checkpoint(1), await store.checkpoint(2)]).toMatchObject([
      { offset: 8, epoch },
      { offset: 0 },
    ]);
  });

  storeTest('wakes a waiter by the time that the session has changed', async (store, load) => {
    const changed = store.changed(ref, 3_600_000);
    await store.save([write(0, ['a'])]);
    await changed;
    expect((await load()).saved.version).toBe(1);
  });

  storeTest(
    'a retired session still knows its ids, also after it has gone on and been retired again',
    async (store, load) => {
      const retire = async (byte) =>
        store.retire([{ ref, saved: (await load()).saved, snapshot: Buffer.from([byte]) }]);
      await store.save([write(0, ['a', 'b'], { pending: [Buffer.from('one')] })]);
      await retire(7);
      const { saved, seen } = await load(['a', 'c', 'b']);
      expect(seen).toEqual([true, false, true]);
      expect(saved).toMatchObject({
        version: 3,
        partition: 2,
        offset: 2 ** 40,
        snapshot: Buffer.from([7]),
        pending: [],
      });

      // A save that began before the retirement would lose the packed ids.
      expect(await store.save([write(2, ['c'])])).toEqual([false]);
      const resumed = write(3, ['c'], { retiredIds: saved.retiredIds, pending: [Buffer.from('two')] });
      expect(await store.save([resumed])).toEqual([true]);
      expect(await load(['a', 'c', 'd'])).toEqual({ saved: resumed.saved, seen: [true, true, false] });
      await retire(8);
      expect((await load(['a', 'b', 'c', 'd'])).seen).toEqual([true, true, true, false]);
    },
  );

  storeTest('a session that has changed, or has too many ids, is not retired', async (store, load) => {
    const [first, second] = [write(0, ['a']), write(1, ['b'])];
    const long = write(
      0,
      Array.from({ length: 4097 }, (_, at) => `e${at}`),
      {},
      { ...ref, session_id: 'long' },
    );
    await store.save([first, long]);
    await store.save([second]);
    await store.retire([first, long].map((one) => ({ ...one, snapshot: Buffer.from([7]) })));
    expect(await load(['a', 'b'])).toEqual({ saved: second.saved, seen: [true, true] });
    expect(await load(['e4096'], long.ref)).toEqual({ saved: long.saved, seen: [true] });
  });

  storeTest('lets go of idle sessions, but not of tombstones', async (store, load) => {
    const erased = { ...ref, session_id: 'erased' };
    await store.retain(1);
    await store.save([write(0, ['a']), write(0, ['erase'], { snapshot: null }, erased)]);
    await expect
      .poll(() => store.retain(1).then(() => load(['a'])))
      .toEqual({ saved: undefined, seen: [false] });
    expect((await load([], erased)).saved.snapshot).toBeNull();
  });

  storeTest('keeps a marker, through a clear too, until it is removed', async (store) => {
    await store.markers.write('a b', 'one');
    await store.clear();
    expect([await store.markers.read('a b'), await store.markers.read('a')]).toEqual(['one', undefined]);
    await store.markers.write('a b', undefined);
    expect(await store.markers.read('a b')).toBeUndefined();
  });

  storeTest('is as new after it is cleared', async (store, load) => {
    const before = await store.checkpoint(0);
    await store.advance(0, before, 1);
    await store.save([write(0, ['a'])]);
    await store.clear();
    expect((await store.checkpoint(0)).offset).toBe(0);
    expect(await store.advance(0, before, 1)).toBe(false);
    await store.save([write(0, ['b'])]);
    expect((await load(['a', 'b'])).seen).toEqual([false, true]);
  });
}
