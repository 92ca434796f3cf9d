import { expect, test } from 'vitest';
import { inline, stall, Trimtab } from './index.ts';

function start(options = {}) {
  const assessments = [];
  const problems = [];
  const local = inline({ onAssessment: (one) => assessments.push(one), ...options });
  const trimtab = new Trimtab({ transport: local, onProblem: (problem) => problems.push(problem) });
  return { local, trimtab, assessments, problems };
}

const search = (n) => ({
  name: 'search',
  params: { pattern: 'retry' },
  output: 'No file mentions retry.',
  event_id: `e${n}`,
  timestamp: 1_800_000_000 + n,
});

function loop(session, ...numbers) {
  for (const n of numbers) session.toolInvoked(search(n));
}

test('the assessment is there as soon as the call is recorded, and a repeated id counts once', async () => {
  const { local, trimtab, assessments } = start();
  const session = trimtab.resume({ session_id: 's' });
  loop(session, 1, 2, 2, 1);
  expect(local.context('s')).toBe('');
  loop(session, 3);
  expect(assessments).toMatchObject([{ observer_name: 'Stall', session_id: 's', call_index: 3 }]);
  expect(local.assessments('s')).toEqual(assessments);
  expect(local.context('s')).toContain('### Stall [caution]');
  expect(await session.context()).toBe(local.context('s'));
});

test('calls issued together are not a loop', () => {
  const { local, trimtab } = start();
  const session = trimtab.session();
  session.llmCalled({});
  loop(session, 1, 2, 3, 4);
  expect(local.context(session.id)).toBe('');
});

test.each(['acknowledge', 'dismiss'])('%s takes an assessment out of the block', (reply) => {
  const { local, trimtab, assessments, problems } = start();
  const session = trimtab.resume({ session_id: 's' });
  loop(session, 1, 2, 3);
  session[reply]({ observer_name: 'Drift' });
  expect(local.context('s')).toContain('Stall');
  session[reply](assessments[0]);
  expect([local.context('s'), problems]).toEqual(['', []]);
});

test('a restored session goes on as if it had never stopped', () => {
  const whole = start();
  loop(whole.trimtab.resume({ session_id: 's' }), 1, 2, 3);
  const [before, after] = [start(), start()];
  loop(before.trimtab.resume({ session_id: 's' }), 1, 2);
  loop(after.trimtab.resume(after.local.restore(before.local.snapshot('s'))), 2, 3);
  expect(after.assessments).toHaveLength(1);
  expect(after.assessments).toEqual(whole.assessments);
  expect(after.local.snapshot('s')).toBe(whole.local.snapshot('s'));
});

test('a snapshot does not grow with ids that the SDK made', () => {
  const { local, trimtab } = start();
  const session = trimtab.session();
  for (let i = 0; i < 50; i++) session.toolInvoked({ name: 'tool' });
  expect(JSON.parse(local.snapshot(session.id))).toMatchObject({ version: 1, event_ids: [] });
});

test.each([
  ['{"version":2}', 'it has version 2, and this release reads 1'],
  ['{"version":1}', 'it is incomplete'],
  ['[]', 'it has no version'],
])('%s is not restored', (text, cause) => {
  expect(() => inline().restore(text)).toThrow(`snapshot cannot be read: ${cause}`);
});

test('the session idle for longest is forgotten at the limit', () => {
  const { local, trimtab } = start({ maxSessions: 2 });
  for (const session_id of ['a', 'b', 'a', 'c', 'a', 'd']) loop(trimtab.resume({ session_id }), 1, 2, 3);
  expect(['a', 'b', 'c', 'd'].map((id) => local.assessments(id).length)).toEqual([1, 0, 0, 1]);
});

test('an observer that throws is reported, and the others go on', () => {
  const broken = { name: 'Broken', observe: () => JSON.parse('') };
  const { trimtab, assessments, problems } = start({
    observers: [{ observer: broken }, { observer: stall({ repeats: 2 }) }],
  });
  loop(trimtab.resume({ session_id: 's' }), 1, 2);
  expect(assessments).toMatchObject([{ observer_name: 'Stall', call_index: 2 }]);
  expect(problems[0]).toEqual({
    code: 'observer_failed',
    message: 'The observer Broken threw: Unexpected end of JSON input',
  });
});
