import { expect, test } from 'vitest';
import { inHoldout } from './holdout.ts';

const sessions = Array.from({ length: 10_000 }, (_, at) => ({ project: 'default', session_id: `s${at}` }));
const held = (what, share, among = sessions) => among.filter((session) => inHoldout(what, session, share));

test('a holdout takes its share, and keeps its sessions as it grows', () => {
  expect(held('examples', 0)).toEqual([]);
  expect(held('examples', 1)).toHaveLength(10_000);
  expect(held('examples', 0.2).length / 10_000).toBeCloseTo(0.2, 1.7);
  expect(held('examples', 0.3, held('examples', 0.2))).toEqual(held('examples', 0.2));
});

test('the two holdouts are independent', () => {
  expect(held('feedback', 0.5, held('examples', 0.5)).length / 10_000).toBeCloseTo(0.25, 1.7);
});
