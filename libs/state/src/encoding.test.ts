import { expect, test } from 'vitest';
import { decodeSession, digestEventId } from './encoding.ts';

test('200,000 ids that differ little have different digests, each a 19-digit integer that fits Redis', () => {
  const digests = new Set();
  for (let index = 0; index < 200_000; index++) digests.add(digestEventId(`event-${index}`));
  expect(digests.size).toBe(200_000);
  expect([...digests].every((digest) => digest.length === 19 && digest < '9223372036854775807')).toBe(true);
});

test('state from a later release is refused', () => {
  expect(() => decodeSession(Buffer.alloc(21, 3))).toThrow('Session state is in format 3');
});
