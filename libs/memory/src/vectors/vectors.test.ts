import { deriveId } from '@trimtab/events';
import { expect, test } from 'vitest';
import { VectorBlock } from './block.ts';
import { latestOf, nearest, unitOf } from './neighbours.ts';

const LENGTH = 101;
const noise = (seed) =>
  Array.from(
    { length: LENGTH },
    (_, at) => Number.parseInt(deriveId(seed, at).slice(0, 4), 16) / 65_536 - 0.5,
  );
const plus = (a, b, scale) => a.map((value, at) => value + scale * b[at]);
const cosine = (a, b) =>
  a.reduce((sum, value, at) => sum + value * b[at], 0) / Math.hypot(...a) / Math.hypot(...b);

function stored(trajectory_id, vector, revision = 1) {
  const scale = 127 / Math.max(...vector.map(Math.abs));
  const code = new Uint8Array(Int8Array.from(vector, (value) => Math.round(value * scale)).buffer);
  return { trajectory_id, revision, processed_at: 0, code };
}
const idsOf = (neighbours) => neighbours.map(({ trajectory_id }) => trajectory_id);

test('among many vectors that share their signs, the true neighbours are found, with their cosines', () => {
  const subject = noise('subject').map((value) => value + Math.sign(value));
  const bases = Array.from({ length: 100 }, (_, n) => noise(n));
  const vectors = Array.from({ length: 8000 }, (_, n) =>
    plus(plus(subject, bases[n % 100], 1), bases[(n + 1 + Math.floor(n / 100)) % 100], 0.8),
  );
  const blocks = [0, 1, 2, 3].map(
    (part) =>
      new VectorBlock(
        vectors.map((vector, n) => stored(`t${n}`, vector)).filter((_, n) => Math.floor(n / 7) % 4 === part),
        LENGTH,
      ),
  );
  const query = plus(vectors[4321], noise('query'), 0.3);
  const exact = vectors.map((vector) => cosine(vector, query)).sort((a, b) => b - a);

  const found = nearest(blocks, unitOf(query), 10);
  expect(found[0].trajectory_id).toBe('t4321');
  for (const [rank, { similarity }] of found.entries())
    expect(Math.abs(similarity - exact[rank])).toBeLessThan(0.001);
  expect(found).toHaveLength(10);
});

test('only the latest version of a vector counts, and an empty or foreign one takes it out', () => {
  const query = noise('query');
  const near = (scale) => plus(query, noise('off'), scale);
  const blocks = [
    new VectorBlock(
      [stored('moved', noise('far'), 2), stored('deleted', [], 2), stored('resized', [1, 2], 2)],
      LENGTH,
    ),
    new VectorBlock(
      [stored('moved', query), stored('deleted', query), stored('resized', query), stored('kept', near(1))],
      LENGTH,
    ),
    new VectorBlock([stored('kept', near(1))], LENGTH),
  ];
  expect(idsOf(nearest(blocks, unitOf(query), 10))).toEqual(['kept', 'moved']);
  expect(latestOf(blocks, 'moved', unitOf(query)).similarity).toBeCloseTo(cosine(noise('far'), query), 2);
});
