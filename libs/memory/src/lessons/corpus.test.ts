import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { deriveId } from '@trimtab/events';
import { errorFamily } from '@trimtab/observers';
import { describe, expect, test } from 'vitest';
import { failuresOf, lessonFor, lessonsIn, toCall } from './lessons.fixture.ts';
import { stepsText } from './steps-text.ts';

const EVENTS = fileURLToPath(new URL('../../../../../shared/corpus/events/', import.meta.url));
const FOLDS = 4;

function runsOf(family) {
  const runs = new Map();
  for (const line of String(
    execFileSync('xz', ['-dc', `${EVENTS}${family}.jsonl.xz`], { maxBuffer: 2 ** 30 }),
  ).split('\n')) {
    const { type, session_id, task = '', ...call } = JSON.parse(line || '{}');
    if (type === 'session_started') runs.set(session_id, { session_id, task, calls: [] });
    if (type === 'tool_invoked')
      runs
        .get(session_id)
        .calls.push({ ...toCall(call), marked: call.success === false, params: call.params });
  }
  return [...runs.values()];
}

function lessonsByFamily(failures) {
  const families = new Map();
  for (const failure of failures) {
    const family = errorFamily(failure.error);
    if (!families.get(family)?.push(failure)) families.set(family, [failure]);
  }
  return new Map([...families].map(([family, own]) => [family, lessonsIn(own.slice(0, 2000))]));
}

/** Each run's distinct errors, with the lesson that the runs of the other folds' tasks give. */
function askAll(runs) {
  const foldOf = ({ task }) => Number.parseInt(deriveId(task).slice(0, 6), 16) % FOLDS;
  const failures = failuresOf(runs);
  return Array.from({ length: FOLDS }, (_, fold) => {
    const lessons = lessonsByFamily(failures.filter((failure) => foldOf(failure) !== fold));
    return runs
      .filter((run) => foldOf(run) === fold)
      .flatMap(({ calls }) => {
        const failed = calls.filter(({ marked }) => marked).reverse();
        const errors = new Map(
          failed.map((call) => [
            (call.error ?? call.output.trim().split('\n').at(-1)).replace(/\b\d+\b/g, ''),
            call,
          ]),
        );
        return [...errors.values()].map((call) => ({
          call,
          lesson: call.error && lessonFor(lessons.get(errorFamily(call.error)) ?? [], call),
        }));
      });
  }).flat();
}

describe.skipIf(!existsSync(EVENTS))('on recorded runs, split by task', () => {
  test.each([
    ['swe', 0.1],
    ['intercode', 0.25],
  ])('of the errors in %s, at least a share of %d get a lesson', (family, share) => {
    const asked = askAll(runsOf(family));
    const taught = asked.filter(({ lesson }) => lesson);
    console.log(family, { errors: asked.length, taught: taught.length });
    expect(taught.length / asked.length).toBeGreaterThanOrEqual(share);
  });

  test("no lesson from tau-bench holds a customer's data", () => {
    const runs = runsOf('tau');
    const values = new Set();
    const PERSONAL = /id|email|name|zip|address|city|dob|number/;
    const collect = (value, key = '') => {
      if (typeof value === 'string' && PERSONAL.test(key) && value.length > 2)
        values.add(value.toLowerCase());
      else if (value && typeof value === 'object')
        for (const [inner, one] of Object.entries(value)) collect(one, Array.isArray(value) ? key : inner);
    };
    for (const { params } of runs.flatMap(({ calls }) => calls)) collect(params);
    const lessons = [...lessonsByFamily(failuresOf(runs)).values()].flat();
    const shown = lessons
      .map(({ error, steps, call_words }) => `${error} ${stepsText(steps)} ${call_words}`)
      .join('\n');
    expect(lessons.length).toBeGreaterThan(2);
    expect(values.size).toBeGreaterThan(500);
    expect(
      shown
        .toLowerCase()
        .split(/[^\w@.#]+/)
        .filter((word) => values.has(word)),
    ).toEqual([]);
    expect(shown).not.toMatch(/@|\d{3}/);
  });
});
