import { expect, test } from 'vitest';
import { failed, play, times } from '../stories.ts';

test.each([
  { headers: { Authorization: ['Basic zebrazebra=='] } },
  { password: ['zebra'] },
  { env: [{ value: 'zebra', name: 'DB_PASSWORD' }] },
  { Name: 'DB_PASSWORD', Value: 'zebra' },
  // Long strings are cut when any string has an escape.
  { note: 'a\nb', Authorization: [`Basic ${'zebra'.repeat(50)}`] },
])('evidence shows no secret of %j, from params or from a result', (holder) => {
  for (const [params, output] of [
    [holder, 'denied'],
    [JSON.stringify(holder), 'denied'],
    [{ a: 1 }, holder],
  ]) {
    const { context, state } = play(times(3, () => failed('http', params, output)));
    expect(context).toContain('[masked credential]');
    expect(context + JSON.stringify(state)).not.toContain('zebra');
  }
});

test("a caller's own mask need not keep JSON whole", () => {
  const mask = (text) => text.replace(/"pin":"\d+"/, 'HIDDEN');
  const { context } = play(
    times(3, () => failed('http', { pin: '1234', a: 'b\n' }, 'denied')),
    { mask },
  );
  expect(context).toContain('HIDDEN');
  expect(context).not.toContain('1234');
});
