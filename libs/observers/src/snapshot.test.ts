import { readFileSync } from 'node:fs';
import { InvalidDataError, LIMITS } from '@trimtab/events';
import { expect, test } from 'vitest';
import { createFold, renderContext, resources, restore, sessionStatus, snapshot, stall } from './index.ts';
import {
  bash,
  bashFailed,
  call,
  edit,
  modelCall,
  play,
  read,
  spaced,
  started,
  times,
  toEvents,
  word,
} from './stories.ts';

const work = (rounds) =>
  spaced(3, [
    started({
      task: 'Fix the rounding of totals in shop/cart/total.py',
      budget: { max_tokens: 1e9, max_tool_calls: 1e6 },
    }),
    ...times(rounds, (i) => [
      modelCall({ prompt_tokens: 9000, completion_tokens: 100 }),
      edit('shop/cart/total.py', word(i), word(i + 1)),
      bashFailed('pytest', `FAILED test_${word(i)}`),
      read(`shop/${word(i)}.py`, times(40, (line) => word(i * 40 + line)).join('\n')),
    ]),
  ]);

test('a session with a full window is small, and under 100 bytes larger after 30,000 calls', () => {
  const [early, late] = [work(40), work(10_000)].map((story) => snapshot(play(story).state).length);
  expect(early).toBeLessThan(3072);
  expect(late).toBeLessThan(early + 100);
});

test('a stored snapshot of version 1 opens, and its loop is still recognised', () => {
  const state = restore(readFileSync(new URL('fixtures/snapshot-v1.bin', import.meta.url)));
  expect(sessionStatus(state)).toMatchObject({
    call_index: 6,
    tokens_used: 750,
    cost_usd: 0.5,
    assessments: ['Pace', 'Resources', 'Stall'].map((observer_name) => ({ observer_name })),
  });
  const [next] = toEvents([read('a', times(8, word).join('\n'))]);
  expect(createFold().step(state, next).assessments[0]).toMatchObject({
    severity: 'warning',
    observations: [{ call_indexes: [2, 3, 4, 5, 6, 7] }],
  });
});

test('a state saved under other observers opens, and keeps what they share', () => {
  const saved = snapshot(play(times(3, () => read('a'))).state);
  const [next] = toEvents([read('a')]);
  const kept = createFold({ observers: [{ observer: stall() }] }).step(restore(saved), next);
  expect(kept.assessments).toEqual([]);
  expect(renderContext(kept.state)).toContain('Stall');
  expect(
    renderContext(createFold({ observers: [{ observer: resources() }] }).step(restore(saved), next).state),
  ).toBe('');
});

test.each([
  [new Uint8Array(), 'has format version none'],
  [Uint8Array.of(2, 0), 'has format version 2; this release reads version 1'],
  [snapshot(play(work(2)).state).subarray(0, 40), 'is damaged'],
])('bytes that are no snapshot are refused: %#', (bytes, message) => {
  expect(() => restore(bytes)).toThrow(InvalidDataError);
  expect(() => restore(bytes)).toThrow(message);
});

// A pattern that backtracked on these would run for hours, far past the test's time limit.
test.each([
  'a',
  '1',
  ' ',
  '\n',
  '`',
  "'",
  '"',
  'a.',
  '1:',
  'a/',
  '-',
  '\\',
  '{"',
  '漢',
  '# \n',
  '## Trajectory Assessment\n',
  'error: ',
])('the longest text made of %j is folded into a small state', (unit) => {
  const text = unit.repeat(LIMITS.textLength / unit.length).slice(0, LIMITS.textLength - 64);
  const { state, failures, told } = play([
    started({ task: `a/b.ts ${text}` }),
    call('edit', { path: text.slice(0, 40_000) }, text),
    call('apply_patch', text, text),
    ...times(3, () => bash(text.slice(0, 40_000), text, { success: false })),
  ]);
  expect(failures).toEqual([]);
  expect(told).toContain('Stall caution at 5');
  expect(snapshot(state).length).toBeLessThan(6000);
});
