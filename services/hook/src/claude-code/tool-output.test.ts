import { expect, test } from 'vitest';
import { toolOutput } from './tool-output.ts';

test.each([
  ['Read', (base64) => ({ type: 'image', file: { base64 } })],
  ['an MCP tool', (data) => [{ type: 'image', source: { type: 'base64', data } }]],
])('images from %s differ by letters, which observers do not take for noise', (_, response) => {
  const [first, again, other] = ['AAAA', 'AAAA', 'BBBB'].map((bytes) => toolOutput(response(bytes)));
  expect(first).toMatch(/^\[image [g-v]{16}\]$/);
  expect([again === first, other === first]).toEqual([true, false]);
});
