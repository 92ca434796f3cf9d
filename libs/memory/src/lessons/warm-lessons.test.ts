import { errorFamily } from '@trimtab/observers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WarmLessons } from './warm-lessons.ts';

const failure = { tool: 'bash', text: 'make', error: 'make: command not found' };

/** `store.id` is the one lesson's id, and its stamp. Direct look-ups are marked. */
function world() {
  const lesson = (id) => [{ id, tool: 'bash', error_words: [], call_words: [] }];
  const store = {
    id: 'first',
    ownerOf: () => undefined,
    find: async () => lesson(`${store.id}, direct`),
    teachingFamilies: async () => [errorFamily(failure.error)],
    ofFamily: vi.fn(async () => lesson(store.id)),
    stampsOf: vi.fn(async (_project, [family]) => new Map([[family, store.id]])),
  };
  const warm = new WarmLessons(store);
  return { store, warm, found: async () => (await warm.find('p', failure, undefined))[0].id };
}

const SOON = { timeout: 10_000 };

test('a family that was asked about is answered from memory, and composed again only when it changes', async () => {
  const { store, warm, found } = world();
  expect(await found()).toBe('first, direct');
  await expect.poll(found, SOON).toBe('first');
  await expect.poll(() => store.stampsOf.mock.calls.length, SOON).toBeGreaterThan(1);
  expect(store.ofFamily).toHaveBeenCalledTimes(1);
  expect(await warm.find('p', { ...failure, error: 'no run has mended this' }, undefined)).toEqual([]);
  store.id = 'second';
  await expect.poll(found, SOON).toBe('second');
});

test('a copy is not used after a doubt, or when it could not be checked for five seconds', async () => {
  const { store, warm, found } = world();
  await expect.poll(found, SOON).toBe('first');
  warm.doubt();
  expect(await found()).toBe('first, direct');
  await expect.poll(found, SOON).toBe('first');

  store.stampsOf.mockRejectedValue(new Error('away'));
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 5001);
  onTestFinished(() => clock.mockRestore());
  expect(await found()).toBe('first, direct');
});
