import { describe, expect, test } from 'vitest';
import { createFold, renderContext, resources, sessionStatus, stall } from './index.ts';
import {
  at,
  call,
  failed,
  modelCall,
  play,
  progress,
  read,
  spaced,
  started,
  times,
  toEvents,
} from './stories.ts';

const saying = (name, finding = {}) => ({
  name,
  observe: () => ({ summary: `${name} speaks.`, ...finding }),
});
const callsOf = (trigger, story) =>
  play(story, { observers: [{ observer: saying('A'), trigger }] }).assessments.map((one) => one.call_index);
const loop = (count, path = 'a') => times(count, () => read(path));
const reply = (kind, fields = {}) => ({ type: 'feedback_replied', reply: kind, ...fields });

describe('triggers', () => {
  const mixed = [...'xx.xxxx.'].map((mark, i) => (mark === 'x' ? failed : call)('t', { i }, ''));
  test.each([
    [{ on_every_call: true }, progress(3), [1, 2, 3]],
    [{ every_n_calls: 3 }, progress(10), [3, 6, 9]],
    [{ after_consecutive_errors: 3 }, mixed, [6, 7]],
    [{ after_consecutive_errors: 40 }, times(40, () => failed('t', {}, '')), [40]],
    [{ every_n_seconds: 25 }, spaced(10, progress(8)), [1, 4, 7]],
    [{ every_n_seconds: 25 }, progress(8), []],
    [{ every_n_calls: 4, after_consecutive_errors: 4 }, mixed, [4, 7]],
  ])('%o', (trigger, story, expected) => {
    expect(callsOf(trigger, story)).toEqual(expected);
  });

  test('each observer has its own clock, and shouldRun has the last word', () => {
    const observers = [
      { observer: { ...saying('Chatty'), shouldRun: (context) => context.toolCallCount !== 2 } },
      { observer: saying('Slow'), trigger: { every_n_calls: 3 } },
    ];
    expect(play(progress(3), { observers }).told).toEqual([
      'Chatty info at 1',
      'Chatty info at 3',
      'Slow info at 3',
    ]);
  });

  test('a pattern under a slow trigger is reported on time and withdrawn at once', () => {
    const options = { observers: [{ observer: stall(), trigger: { every_n_calls: 5 } }] };
    expect(play(loop(9), options)).toMatchObject({
      told: ['Stall caution at 5'],
      context: expect.stringContaining('Stall'),
    });
    expect(play([...loop(5), ...progress(1)], options).context).toBe('');
  });
});

describe('the context block', () => {
  test('has one heading and each observer’s latest, gravest first', () => {
    const observers = [
      { observer: saying('A') },
      { observer: saying('B', { severity: 'warning' }), trigger: { every_n_calls: 2 } },
    ];
    expect(play(progress(3), { observers }).context).toBe(
      '## Trajectory Assessment\n\n_Generated after tool call #3_\n\n### B [warning]\n\nB speaks.\n\n### A [info]\n\nA speaks.',
    );
  });

  test('drops an assessment more than 20 calls old', () => {
    const observers = [
      { observer: { ...saying('Once'), shouldRun: (context) => context.toolCallCount === 1 } },
    ];
    expect(play(progress(21), { observers }).context).toContain('Once');
    const { state, context } = play(progress(22), { observers });
    expect(context).toBe('');
    expect(renderContext(state, 21)).toContain('Once');
    expect(play(progress(3), { observers, maxAgeCalls: 1 }).context).toBe('');
  });

  test('is empty in the holdout, while assessments are still made', () => {
    expect(play([{ type: 'feedback_withheld' }, ...loop(3)])).toMatchObject({
      told: ['Stall caution at 3'],
      context: '',
    });
  });
});

describe('replies', () => {
  test('an acknowledged pattern leaves the context, and is told again when it comes back', () => {
    const story = [...loop(3), reply('acknowledge', { observer_name: 'Stall' }), ...loop(1)];
    expect(play(story).context).toBe('');
    expect(play([...story, ...progress(4), ...loop(3)]).told).toEqual([
      'Stall caution at 3',
      'Stall caution at 11',
    ]);
  });

  test('a dismissed pattern stays quiet unless it gets worse, and others are still told', () => {
    const [{ assessment_id }] = play(loop(3)).assessments;
    const story = [...loop(3), reply('dismiss', { assessment_id }), ...progress(4), ...loop(5)];
    expect(play(story)).toMatchObject({ told: ['Stall caution at 3'], context: '' });
    expect(play([...story, ...loop(1)]).told.at(-1)).toBe('Stall warning at 13');
    expect(play([...story, ...progress(1, 9), ...loop(3, 'b')]).told.at(-1)).toBe('Stall caution at 16');
    expect(play([...story, ...loop(3, 'b')]).told.at(-1)).toBe('Stall caution at 15');
  });

  test('dismissing an earlier assessment does not hide its escalation', () => {
    const [{ assessment_id }] = play(loop(3)).assessments;
    expect(play([...loop(6), reply('dismiss', { assessment_id })]).context).toContain('Stall [warning]');
  });

  test('a dismissed report returns only at a higher severity', () => {
    const story = [
      started({ budget: { max_tool_calls: 50 } }),
      ...progress(10),
      reply('dismiss'),
      ...progress(25, 10),
    ];
    expect(play(story).told).toEqual(['Resources info at 10', 'Resources caution at 35']);
  });

  test('a reply to nothing known changes nothing', () => {
    expect(play([...loop(3), reply('dismiss', { assessment_id: 'x' })]).context).toBe(play(loop(3)).context);
  });
});

describe('a user’s observer', () => {
  test('sees the calls, the history, its trend and what earlier observers found', () => {
    let seen: unknown;
    const last = {
      name: 'Last',
      observe(context) {
        seen = {
          count: context.toolCallCount,
          recent: context.recentToolCalls(2).map((one) => one.name),
          errorRate: context.errorRate(8),
          found: context.assessments.map((one) => one.call_index),
          last: context.lastAssessment?.severity,
          since: context.toolCallsSinceLastAssessment(),
          trend: context.severityTrend('Stall'),
        };
      },
    };
    play([failed('x', {}, ''), failed('y', {}, ''), ...loop(6)], {
      observers: [{ observer: stall() }, { observer: last }],
    });
    expect(seen).toEqual({
      count: 8,
      recent: ['read_file', 'read_file'],
      errorRate: 0.25,
      found: [8],
      last: 'warning',
      since: 0,
      trend: 'rising',
    });
  });

  test.each([
    ['throws', { observe: () => JSON.parse('{') }, /JSON/],
    [
      'throws what cannot be printed',
      {
        observe() {
          throw Object.create(null);
        },
      },
      /not an Error/,
    ],
    [
      'is async',
      {
        async observe() {
          throw new Error('late');
        },
      },
      /observe must not be async/,
    ],
    ['gives no summary', { observe: () => ({}) }, /summary must be text/],
    ['gives another severity', { observe: () => ({ summary: 'x', severity: 'fatal' }) }, /severity must be/],
    [
      'cites call 0.5',
      {
        observe: () => ({
          summary: 'x',
          observations: [{ category: 'a', description: 'b', call_indexes: [0.5] }],
        }),
      },
      /call_indexes/,
    ],
    ['changes the state', { observe: (context) => context.state.window.calls.pop() }, /delete property/],
    ['remembers too much', { remember: () => 'x'.repeat(9000), observe() {} }, /the limit is 8192/],
  ])('that %s is reported and harms no other', (_name, methods, message) => {
    const { told, failures } = play(loop(3), {
      observers: [{ observer: { name: 'Bad', ...methods } }, { observer: stall() }],
    });
    expect(told).toEqual(['Stall caution at 3']);
    expect(failures).toEqual(
      times(3, () => ({ observer_name: 'Bad', message: expect.stringMatching(message) })),
    );
  });
});

test('ids and times come from the session alone', () => {
  const story = [started({ timestamp: at(5) }), ...loop(3)];
  const [first] = play(story).assessments;
  expect(first.timestamp).toBe(at(5) * 1e6);
  expect(play(story.map((event, i) => ({ ...event, event_id: `other${i}` }))).assessments).toEqual([first]);
  expect(play(loop(3)).assessments[0]).not.toHaveProperty('timestamp');
});

test('housekeeping leaves the state as it is', () => {
  const { state } = play(loop(3));
  const [event] = toEvents([{ type: 'trajectory_deleted', trajectory_id: 't' }]);
  expect(createFold().step(state, event).state).toBe(state);
});

test('the status sums up a session', () => {
  const story = [
    started({ budget: { max_tokens: 1000 } }),
    modelCall({ prompt_tokens: 7 }),
    ...loop(3),
    { type: 'session_ended' },
  ];
  expect(sessionStatus(play(story).state)).toMatchObject({
    call_index: 3,
    severity: 'caution',
    budget: { max_tokens: 1000, tokens_used: 7, tool_calls_used: 3, unpriced_calls: 1 },
    cost_usd: null,
    ended: true,
    feedback_withheld: false,
  });
  expect(
    sessionStatus(play([...story, ...progress(1)], { observers: [{ observer: resources() }] }).state),
  ).toMatchObject({ severity: null, ended: false });
});
