import { assessmentToJson, parseAssessment } from '@trimtab/events';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assessmentFromDatum, assessmentToDatum } from '../../events/src/avro/datum.ts';
import { createFold, defaultObservers, renderContext, restore, snapshot } from './index.ts';
import { at, toEvents, word } from './stories.ts';

const SETTINGS = { seed: 20_260_105, numRuns: 120 };

// Few distinct values, so that repeats and cascades come about; the free text keeps the edges honest.
const text = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom(
      'ok',
      '',
      'Error: no',
      'pending',
      'continue',
      'pytest',
      'All tests pass.',
      'a\nb\nc\nd\ne\nf\ng',
      '😀'.repeat(150),
      '```',
    ),
  },
  fc.string({ unit: 'binary', maxLength: 300 }),
);
const count = fc.integer({ min: 0, max: 5000 });
const path = fc.integer({ min: 0, max: 9 }).map((i) => `${word(i)}/${word(i)}.ts`);
const optional = (required, fields) =>
  fc.record({ ...required, ...fields }, { requiredKeys: Object.keys(required) });
const event = (type, required = {}, fields = {}) =>
  optional(
    { type: fc.constant(type), ...required },
    { timestamp: fc.integer({ min: 0, max: 100 }).map(at), ...fields },
  );
const budget = optional(
  {},
  {
    deadline: count.map(at),
    elapsed_seconds: count,
    max_tokens: count,
    tokens_used: count,
    max_tool_calls: count,
    max_cost_usd: count,
  },
);
const toolCall = event(
  'tool_invoked',
  { name: fc.constantFrom('bash', 'read', 'edit', '__proto__', '😀'.repeat(40)) },
  {
    params: fc.oneof(
      path.map((one) => ({ path: one })),
      text.map((command) => ({ command })),
      fc.jsonValue({ maxDepth: 2 }),
    ),
    output: text,
    success: fc.boolean(),
    iteration: fc.integer({ min: 0, max: 3 }),
    duration_ms: count,
  },
);
const story = fc
  .array(
    fc.oneof(
      {
        weight: 8,
        arbitrary: fc
          .tuple(toolCall, fc.integer({ min: 1, max: 5 }))
          .map(([one, times]) => Array(times).fill(one)),
      },
      event(
        'session_started',
        {},
        { task: path.map((one) => `Fix ${one}`), budget, scope: fc.array(path, { maxLength: 2 }) },
      ),
      event(
        'llm_called',
        {},
        {
          response: text,
          prompt_tokens: count,
          context_budget: count,
          context_truncated: fc.boolean(),
          cost_usd: count,
          duration_ms: count,
        },
      ),
      event('message', { role: fc.constantFrom('user', 'assistant'), content: text }),
      event('child_spawned', {}, { task: text }),
      event('budget_updated', { budget }),
      event('feedback_replied', { reply: fc.constantFrom('acknowledge', 'dismiss') }),
      fc.constantFrom('session_ended', 'memory_compacted', 'session_erased').map((type) => ({ type })),
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((parts) => toEvents(parts.flat()));

const counter = {
  name: 'Counter',
  remember: ({ memory }) => ({ n: (memory?.n ?? 0) + 1, gone: undefined }),
  observe: ({ memory }) => ({ summary: Object.keys(memory) + memory.n }),
};
const FOLDS = [
  createFold(),
  createFold({ observers: [{ observer: counter, trigger: { every_n_seconds: 9 } }, ...defaultObservers()] }),
];

function frozen(value) {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function trace(fold, events, between = (state) => state) {
  let state = fold.initial({ project: 'p', session_id: 's1' });
  return events.map((one) => {
    const step = fold.step(between(state), one);
    state = step.state;
    return step;
  });
}

const check = (property) => fc.assert(fc.property(fc.constantFrom(...FOLDS), story, property), SETTINGS);
const shown = (steps) =>
  JSON.stringify(
    steps.map(({ state, assessments, failures }) => [renderContext(state), assessments, failures]),
  );

test('a step changes neither its state nor its event, and no built-in observer throws', () => {
  check((fold, events) => {
    const steps = trace(fold, frozen(events), frozen);
    expect(steps.flatMap((step) => step.failures)).toEqual([]);
    expect(shown(steps)).toBe(shown(trace(fold, events)));
  });
});

test('a state restored before every event folds as one that never was', () => {
  check((fold, events) => {
    const [restored, plain] = [trace(fold, events, (state) => restore(snapshot(state))), trace(fold, events)];
    expect(shown(restored)).toBe(shown(plain));
    expect(restored.at(-1)?.state).toEqual(plain.at(-1)?.state);
  });
});

test('every assessment has its own id, cites calls that were made, and survives Avro and JSON', () => {
  const observers = new Set();
  check((fold, events) => {
    const assessments = trace(fold, events).flatMap((step) => step.assessments);
    expect(new Set(assessments.map((one) => one.assessment_id)).size).toBe(assessments.length);
    for (const one of assessments) {
      observers.add(one.observer_name);
      expect(
        one.observations.flatMap((fact) => fact.call_indexes).filter((index) => index > one.call_index),
      ).toEqual([]);
      expect(parseAssessment(JSON.parse(JSON.stringify(assessmentToJson(one))))).toStrictEqual(one);
      expect(assessmentFromDatum(assessmentToDatum(one))).toStrictEqual(one);
    }
  });
  expect(observers.size).toBe(8);
});
