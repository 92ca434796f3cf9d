import { expect, test } from 'vitest';
import { withoutEcho } from '../calls/echo.ts';
import { createFold } from '../fold.ts';
import { restore, snapshot } from '../snapshot.ts';
import { bashFailed, play, progress, started, times, toEvents } from '../stories.ts';
import { MAX_ADVICE_LENGTH, newAdvice } from './new-advice.ts';

/** Asks after every event, and gives each answer that said something, with the call that it followed. */
function adviceIn(story, options) {
  const fold = createFold(options);
  let state = fold.initial({ project: 'default', session_id: 's1' });
  let since = '0';
  return toEvents(story).flatMap((event) => {
    state = restore(snapshot(fold.step(state, event).state));
    const { context, cursor } = newAdvice(state, since);
    since = cursor;
    const said = [...context.matchAll(/^### (.*)/gm)].map(
      ([, heading]) => `${heading} at ${state.call_index}`,
    );
    return said;
  });
}

const sameFailure = (count) => times(count, () => bashFailed('make', 'make: no rule to make target all'));

test('a loop of errors is named once, and again when it grows graver', () => {
  expect(play(sameFailure(12)).told.filter((told) => told.startsWith('ErrorCascade'))).toHaveLength(2);
  expect(adviceIn(sameFailure(12))).toEqual(['Stall [caution] at 3', 'Stall [warning] at 6']);
});

test('an agent that asks late hears of the one cause once, without its call quoted back', () => {
  const { state, context: block } = play(sameFailure(4));
  expect(block).toMatch(/### Stall.*no rule.*### ErrorCascade/s);
  const { context } = newAdvice(state, '0');
  expect(context.match(/^### .*/gm)).toEqual(['### Stall [caution]']);
  expect(context).not.toContain('no rule');
  expect(withoutEcho(`the result\n\n${context}`)).toBe('the result');
});

test('errors that are no loop are still named', () => {
  const story = times(4, (at) =>
    bashFailed(`cat ${'abcd'[at]}.txt`, `cat: ${'abcd'[at]}.txt: Permission denied`),
  );
  expect(adviceIn(story)).toEqual(['ErrorCascade [caution] at 3']);
});

test('the same cursor gives the same answer, and the new one nothing', () => {
  const { state } = play(sameFailure(3));
  const first = newAdvice(state, '0');
  expect(newAdvice(state, '0')).toEqual(first);
  expect(newAdvice(state, first.cursor)).toEqual({ context: '', cursor: first.cursor });
});

test('a loop that ends and comes back is named again', () => {
  expect(adviceIn([...sameFailure(3), ...progress(40), ...sameFailure(3)])).toEqual([
    'Stall [caution] at 3',
    'Stall [caution] at 46',
  ]);
});

test('a routine note comes once in 50 calls, and a caution at once', () => {
  const said = adviceIn([started({ budget: { max_tool_calls: 180 } }), ...progress(127)]);
  expect(said).toEqual([
    'Resources [info] at 10',
    'Resources [info] at 60',
    'Resources [info] at 110',
    'Resources [caution] at 126',
  ]);
});

test("a user's own notes are not held back", () => {
  const observer = { name: 'Hint', observe: ({ toolCallCount }) => ({ summary: `Call ${toolCallCount}` }) };
  expect(adviceIn(progress(3), { observers: [{ observer }] })).toHaveLength(3);
});

test('no answer is over the limit, what does not fit comes next, and no fence is left open', () => {
  const long = { category: 'c', description: 'd'.repeat(900), evidence: '`'.repeat(900) };
  const observe = () => ({
    severity: 'caution',
    summary: 's'.repeat(900),
    observations: Array(8).fill(long),
  });
  const { state } = play(progress(1), {
    observers: times(5, (at) => ({ observer: { name: `O${at}`, observe } })),
  });
  const answers = [newAdvice(state, '0')];
  while (answers.at(-1).context) answers.push(newAdvice(state, answers.at(-1).cursor));
  for (const { context } of answers) expect(context.length).toBeLessThanOrEqual(MAX_ADVICE_LENGTH);
  const all = answers.map(({ context }) => context).join('\n');
  expect(all.match(/^### \w+/gm)).toEqual(times(5, (at) => `### O${at}`));
  expect(all).not.toContain('`');
});

test('a session in the holdout is given nothing, and a cursor that is not ours is refused', () => {
  expect(newAdvice(play([{ type: 'feedback_withheld' }, ...sameFailure(3)]).state, '0').context).toBe('');
  for (const cursor of ['', '7', 'a-b-3-1', '0.0'])
    expect(() => newAdvice(undefined, cursor)).toThrow(/since/);
});
