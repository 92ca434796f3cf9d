import fc from 'fast-check';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { capture } from './capture.fixture.ts';
import { inline, Trimtab } from './index.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('a run is recorded in order, with iterations and the counts of each turn', () => {
  const { trimtab, events, problems } = capture();
  const deadline = new Date('2030-01-01T00:00:00Z');
  const session = trimtab.session({
    session_id: 'a',
    agent_id: 'coder',
    trace_id: 't',
    budget: { deadline },
  });
  session.message('user', 'Fix it');
  session.llmCalled({ model: 'gpt-4o', prompt_tokens: 10 });
  session.toolInvoked({ name: 'read' });
  session.llmCalled({ sub_call: true });
  session.toolInvoked({ name: 'test', output: new TypeError('no') });
  session.llmCalled({});
  session.updateBudget({ max_tokens: 5 });
  session.updateScope(['src/']);
  session.endTurn();
  session.endTurn({ completed: false });
  session.end();
  session.end();

  expect(events).toMatchObject([
    { type: 'session_started', budget: { deadline: deadline.getTime() * 1000 } },
    { type: 'message', role: 'user', content: 'Fix it' },
    { type: 'llm_called', iteration: 1, prompt_tokens: 10 },
    { type: 'tool_invoked', iteration: 1, output: '', success: true },
    { type: 'llm_called', iteration: 1 },
    { type: 'tool_invoked', iteration: 1, output: 'TypeError: no', success: false },
    { type: 'llm_called', iteration: 2 },
    { type: 'budget_updated', budget: { max_tokens: 5 } },
    { type: 'scope_updated', scope: ['src/'] },
    { type: 'turn_ended', turn_idx: 0, completed: true, iterations: 2, tool_error_count: 1 },
    { type: 'turn_ended', turn_idx: 1, completed: false, iterations: 0, tool_error_count: 0 },
    { type: 'session_ended', status: 'completed' },
  ]);
  expect(new Set(events.map((e) => `${e.session_id} ${e.agent_id} ${e.trace_id}`))).toEqual(
    new Set(['a coder t']),
  );
  expect(problems).toEqual([]);
});

test('a child is linked to its parent at both ends', () => {
  const { trimtab, events } = capture();
  const child = trimtab.resume({ session_id: 'p', trace_id: 't' }).child({ session_id: 'c', task: 'Look' });
  child.child({ session_id: 'g' });
  child.end({ status: 'failed', answer: 'Lost' });
  expect(events).toMatchObject([
    { type: 'session_started', session_id: 'c', parent_session_id: 'p', depth: 1, trace_id: 't' },
    { type: 'child_spawned', session_id: 'p', child_session_id: 'c', task: 'Look' },
    { type: 'session_started', session_id: 'g', parent_session_id: 'c', depth: 2 },
    { type: 'child_spawned', session_id: 'c', child_session_id: 'g' },
    { type: 'session_ended', session_id: 'c', status: 'failed' },
    { type: 'child_returned', session_id: 'p', child_session_id: 'c', result: 'Lost', success: false },
  ]);
});

describe('recording never throws', () => {
  const circular = { name: 'loop' };
  circular.self = circular;
  const shared = { a: 1 };
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const raise = () => {
    throw new Error('no');
  };

  test.each([
    ['a cycle', circular, { name: 'loop', self: '[circular]' }],
    ['an object used twice', [shared, shared], [{ a: 1 }, { a: 1 }]],
    ['BigInt', [1n, 2n ** 70n], [1, '1180591620717411303424']],
    ['an Error', { cause: new RangeError('far') }, { cause: 'RangeError: far' }],
    ['a Map and a Set', [new Map([['k', 1]]), new Set([2])], [[['k', 1]], [2]]],
    ['a Date and a URL', [new Date(0), new URL('http://a/')], ['1970-01-01T00:00:00.000Z', 'http://a/']],
    ['bytes', Buffer.from('abc'), '[3 bytes, sha256 ba7816bf8f01cfea]'],
    [
      'what JSON leaves out',
      { f() {}, u: undefined, list: [undefined, Number.NaN] },
      { list: [null, 'NaN'] },
    ],
    [
      'a getter that throws',
      Object.defineProperty({ a: 1 }, 'b', { enumerable: true, get: raise }),
      { a: 1, b: '[unreadable]' },
    ],
    ['a toJSON that throws', [{ toJSON: raise }], ['[unreadable]']],
    ['a revoked proxy', [revoked.proxy], ['[unreadable]']],
    ['a __proto__ key', JSON.parse('{"__proto__":{"a":1}}'), JSON.parse('{"__proto__":{"a":1}}')],
  ])('params with %s', (_, params, expected) => {
    const { session, calls, problems } = capture();
    session.toolInvoked({ name: 'tool', params });
    expect(JSON.stringify(calls()[0].params)).toBe(JSON.stringify(expected));
    expect(problems).toEqual([]);
  });

  test('values that are too deep or unfold without end are cut, and the other fields stay', () => {
    const { session, calls } = capture();
    let params = {};
    for (let i = 0; i < 1000; i++) params = { a: params, b: params };
    session.toolInvoked({ params, name: 'tool', output: { ok: true } });
    expect(calls()).toMatchObject([{ name: 'tool', output: '{"ok":true}' }]);
    expect(JSON.stringify(calls()[0].params)).toMatch(/\[too deep\].*\[too large\]/s);
  });

  test('an invalid field is named and left out, and an event that needs it is refused', () => {
    const { session, events, problems } = capture();
    session.llmCalled({ model: 'm', prompt_tokens: Number.NaN, completion_tokens: 3 });
    session.toolInvoked({ output: 'x' });
    session.record({ type: 'session_erased' });
    expect(events).toMatchObject([{ type: 'llm_called', prompt_tokens: 0, completion_tokens: 3 }]);
    expect(problems.map(({ message }) => message)).toEqual([
      'An event of type llm_called was recorded without a field: prompt_tokens must be a whole number from 0 to 1000000000000, not "NaN"',
      'An event of type tool_invoked was not recorded: name is required',
      'An event of type session_erased was not recorded: only the server writes this type',
    ]);
  });

  test('whatever any method is given', async () => {
    const methods = [
      'record',
      'message',
      'llmCalled',
      'toolInvoked',
      'updateBudget',
      'updateScope',
      'acknowledge',
      'dismiss',
      'child',
      'endTurn',
      'end',
    ];
    const value = fc.oneof(
      fc.anything({
        withBigInt: true,
        withMap: true,
        withDate: true,
        withTypedArray: true,
        withNullPrototype: true,
      }),
      fc
        .constantFrom('output', 'depth', 'iteration', 'turn_idx', 'type')
        .chain((key) =>
          fc
            .constantFrom({ value: 1n }, { value: Symbol() }, { get: raise }, { get: () => revoked.proxy })
            .map((field) => Object.defineProperty({}, key, { enumerable: true, ...field })),
        ),
    );
    const { trimtab } = capture();
    fc.assert(
      fc.property(fc.constantFrom(...methods), value, value, (method, first, second) => {
        expect(() => trimtab.session(second)[method](first, second)).not.toThrow();
        expect(() => trimtab.record(first)).not.toThrow();
      }),
      { numRuns: 300, seed: 1 },
    );
  });

  test('when onProblem throws', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    new Trimtab({ transport: inline(), onProblem: raise }).record({});
    expect(warn).toHaveBeenCalledWith('trimtab: onProblem threw:', new Error('no'));
  });
});

describe('a wrapped tool', () => {
  test('stays synchronous, keeps this and its name, and is recorded as it was called', () => {
    const { session, calls } = capture();
    const owner = {
      count: 1,
      add: session.wrap('add', function add(params) {
        params.amount *= 10;
        return this.count + params.amount;
      }),
    };
    expect(owner.add({ amount: 2 })).toBe(21);
    expect(owner.add.name).toBe('add');
    expect(session.wrap('none', () => {})('a', 'b')).toBeUndefined();
    expect(calls()).toMatchObject([
      { name: 'add', params: { amount: 2 }, output: '21', success: true, duration_ms: expect.any(Number) },
      { name: 'none', params: ['a', 'b'], output: '', success: true },
    ]);
  });

  test('rethrows the very error, sync or async', async () => {
    const { session, calls } = capture();
    const error = new Error('down');
    let caught = null;
    try {
      session.wrap('sync', () => {
        throw error;
      })();
    } catch (thrown) {
      caught = thrown;
    }
    expect(caught).toBe(error);
    await expect(session.wrap('async', () => Promise.reject(error))()).rejects.toBe(error);
    await expect(session.wrap('odd', () => Promise.reject({ code: 7 }))()).rejects.toEqual({ code: 7 });
    expect(calls().map(({ output, success }) => [output, success])).toEqual([
      ['Error: down', false],
      ['Error: down', false],
      ['{"code":7}', false],
    ]);
  });

  test('can report failure by its result', async () => {
    const { session, calls } = capture();
    const run = session.wrap('run', async (code) => ({ code }), { failed: ({ code }) => code !== 0 });
    await run(0);
    await run(1);
    expect(calls().map(({ success }) => success)).toEqual([true, false]);
  });

  test('runs a lazy thenable once, and keeps the methods of a promise that has some', async () => {
    const { session, calls } = capture();
    let runs = 0;
    // biome-ignore lint/suspicious/noThenProperty: query builders are like this
    expect(await session.wrap('query', () => ({ then: (resolve) => resolve(++runs) }))()).toBe(1);
    const running = session.wrap('exec', () =>
      Object.assign(Promise.resolve('out'), { kill: () => 'killed' }),
    )();
    expect([running.kill(), await running, runs]).toEqual(['killed', 'out', 1]);
    expect(calls().map(({ output }) => output)).toEqual(['1', 'out']);
  });

  test('is recorded when its generator ends, or is left early', async () => {
    const { session, calls } = capture();
    const lines = session.wrap('tail', async function* () {
      yield* ['a', 'b'];
    });
    const seen = [];
    for await (const line of lines()) seen.push(line);
    for await (const _ of lines()) break;
    expect(seen).toEqual(['a', 'b']);
    expect(calls().map(({ output }) => output)).toEqual(['["a","b"]', '["a"]']);
  });
});

test.each([
  ['the option', { enabled: false }, undefined],
  ['TRIMTAB_ENABLED', {}, 'false'],
])('%s turns capture off', async (_, options, variable) => {
  vi.stubEnv('TRIMTAB_ENABLED', variable);
  const open = vi.fn();
  const trimtab = new Trimtab({ ...options, transport: { open } });
  const session = trimtab.session();
  expect(session.wrap('double', (n) => n * 2)(4)).toBe(8);
  expect([await session.context(), await trimtab.close()]).toEqual(['', true]);
  expect(open).not.toHaveBeenCalled();
});

test.each([
  [{ url: 'localhost:4318' }, 'URL must look like http://127.0.0.1:4318, not "localhost:4318"'],
  [{ apiKey: 'a\r\nb: c' }, 'API key must be printable ASCII'],
  [{ contextTimeoutMs: -1 }, 'contextTimeoutMs must be a number from 1 to 2147483647, not -1'],
])('the option %j is refused at once', (options, message) => {
  expect(() => new Trimtab(options)).toThrow(message);
});

test('only a call that is still running after five seconds has its start recorded', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { session, events } = capture();
  const wait = session.wrap('wait', (ms) => new Promise((resolve) => setTimeout(resolve, ms)));
  wait(4000);
  wait(6000);
  await vi.advanceTimersByTimeAsync(7000);
  wait(9000);
  session.end();
  await vi.advanceTimersByTimeAsync(6000);
  expect(events.map(({ type, params }) => [type, params])).toEqual([
    ['tool_invoked', 4000],
    ['tool_requested', 6000],
    ['tool_invoked', 6000],
    ['session_ended', undefined],
  ]);
});

test('a run is graded and an assessment rated from another process, and a wrong word is reported', () => {
  const { trimtab, events, problems } = capture();
  const run = trimtab.resume({ session_id: 's' });
  run.grade('failure', { score: 0.1, reason: 'The tests were deleted' });
  run.rate('a1', 'wrong');
  run.grade('bad');
  expect(events).toMatchObject([
    {
      type: 'verdict_given',
      session_id: 's',
      outcome: 'failure',
      score: 0.1,
      reason: 'The tests were deleted',
    },
    { type: 'assessment_rated', assessment_id: 'a1', rating: 'wrong' },
  ]);
  expect(problems[0].message).toContain('must be success, partial_success or failure');
});
