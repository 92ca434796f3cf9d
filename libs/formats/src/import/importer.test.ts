import { describe, expect, test } from 'vitest';
import { atifRun } from '../../test/atif-run.ts';
import { FORKED, output, replyLine, use, userLine, words } from '../../test/claude-samples.ts';
import { read, SAMPLES, totals } from '../../test/samples.ts';
import { captured } from '../../test/span-samples.ts';
import { FILE_LIMITS } from '../limits.ts';
import { Importer } from './importer.ts';
import { factsOf, outlineOf } from './outline.ts';

/** A server that keeps each session's events in a list. */
function newServer() {
  const sessions = new Map();
  const erased = new Set();
  function store(events) {
    for (const event of events) {
      const own = sessions.get(event.session_id) ?? new Map();
      sessions.set(event.session_id, own);
      if (!own.has(event.event_id)) own.set(event.event_id, event);
    }
  }
  const eventsOf = (id) => [...(sessions.get(id)?.values() ?? [])];
  const all = () => [...sessions.keys()].flatMap(eventsOf);
  function outline(session_id) {
    let calls = 0;
    const facts = eventsOf(session_id).map((event) => {
      if (event.type === 'tool_invoked') calls++;
      return { ...factsOf(event, calls), event_id: event.event_id, iteration: event.iteration ?? null };
    });
    return outlineOf(session_id, facts, erased.has(session_id));
  }
  return {
    store,
    all,
    eventsOf,
    erase(id) {
      erased.add(id);
      sessions.delete(id);
    },
    calls: () =>
      [...sessions.keys()]
        .map((id) => eventsOf(id).filter(({ type }) => type === 'tool_invoked').length)
        .sort(),
    async import(...files) {
      // Two at a time, as a server does whose answer would be too long.
      const importer = new Importer({
        readOutlines: async ({ session_ids }) => session_ids.slice(0, 2).map(outline),
        findCallHolders: async ({ call_ids }) =>
          all().flatMap(({ session_id, event_id, request_id, call_id }) =>
            call_ids
              .filter((id) => [event_id, request_id, call_id].includes(id))
              .map((id) => ({ call_id: id, session_id })),
          ),
      });
      for (const records of files) {
        let format = '';
        const { events } = await read(records, { onFormat: (name) => (format = name) });
        store(await importer.add(events, format));
        importer.endFile();
      }
      store(await importer.finish());
      return importer.summary();
    },
  };
}

const TRIES = [['ls'], ['pwd', 'ls'], ['pwd', 'id', 'ls']].map((commands) => atifRun('s', commands));
const ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map((at) => TRIES[at]));

test.each(ORDERS.map((runs) => [runs]))(
  'tries at one task stay apart, however they come (%#)',
  async (runs) => {
    const files = runs.map((run) => [run]);
    for (const imports of [[files], [[runs]], files.map((file) => [file])]) {
      const server = newServer();
      for (const some of imports) await server.import(...some);
      expect(server.calls()).toEqual([1, 2, 3]);
      expect(await server.import(...files.toReversed())).toMatchObject({ new_events: 0 });
      expect(await server.import(runs.toReversed())).toMatchObject({ new_events: 0 });
    }
  },
);

test('each of two runs with one id keeps its session as its file grows', async () => {
  const server = newServer();
  await server.import([atifRun('s', ['ls'], false)]);
  const { sessions } = await server.import([atifRun('s', ['pwd'], false)]);
  await server.import([atifRun('s', ['ls', 'pwd'])]);
  expect(await server.import([atifRun('s', ['pwd', 'ls', 'ls'])])).toMatchObject({
    renamed_sessions: [{ session_id: sessions[0], renamed_from: 's' }],
    existing_events: 3,
  });
  expect(await server.import([atifRun('s', ['pwd', 'ls'], false)])).toMatchObject({
    sessions,
    new_events: 0,
  });
  expect(server.calls()).toEqual([2, 3]);
});

test.each(Object.entries(SAMPLES))(
  '%s, imported as it grows, is not taken for another run',
  async (_name, records) => {
    const server = newServer();
    for (let length = Math.min(3, records.length); length <= records.length; length++)
      expect((await server.import(records.slice(0, length))).renamed_sessions).toEqual([]);
  },
);

const chatCall = (id, command) => [
  { role: 'assistant', tool_calls: [{ id, function: { name: 'bash', arguments: `"${command}"` } }] },
  { role: 'tool', tool_call_id: id, content: 'ok' },
];
const responsesCall = (call_id, command) => [
  { type: 'function_call', call_id, name: 'bash', arguments: `"${command}"` },
  { type: 'function_call_output', call_id, output: 'ok' },
];

test.each([
  ['chat with no mark', (command) => chatCall('call_1', command)],
  ['chat with random ids', (command) => chatCall(`call_0123456789abcdef${command}`, command)],
  ['Responses items with no mark', (command) => responsesCall('call_1', command)],
])('%s stays one session as it grows, apart from another try, and away once erased', async (_name, call) => {
  const server = newServer();
  const run = (...commands) => [{ role: 'user', content: 'Look around' }, ...commands.flatMap(call)];
  const { sessions } = await server.import(run());
  await server.import(run('a'), run('x'));
  await server.import(run('x', 'y'));
  for (const commands of ['abc', 'ab', 'abc'])
    expect(await server.import(run(...commands))).toMatchObject({ sessions });
  expect(server.calls()).toEqual([2, 3]);
  server.erase(sessions[0]);
  expect(await server.import(run(...'abcd'))).toMatchObject({ new_events: 0 });
  expect(await server.import(run(...'xyz'))).toMatchObject({ erased_events: 0 });
});

test('a call that was stored before its result came does not make the file another run', async () => {
  const server = newServer();
  const unfinished = atifRun('s', ['ls'], false);
  await server.import([
    { ...unfinished, steps: unfinished.steps.map((step) => ({ ...step, observation: undefined })) },
  ]);
  await server.import([atifRun('s', ['ls', 'pwd'])]);
  expect(server.calls()).toEqual([2]);
});

test('runs that an earlier release stored as one stay there, also when one has grown', async () => {
  const server = newServer();
  const runs = [atifRun('s', ['a', 'b'], false), atifRun('s', ['c', 'd'], false)];
  for (const run of runs) server.store((await read([run])).events);
  expect(await server.import([runs[1]], [runs[0]])).toMatchObject({ sessions: ['s'], new_events: 0 });
  await server.import([atifRun('s', ['a', 'b', 'e'])], [atifRun('s', ['f'])]);
  expect(server.calls()).toEqual([1, 5]);
});

test('a step that an earlier reader missed is added, and those after it are not doubled', async () => {
  const server = newServer();
  const run = atifRun('s', ['ls', 'ls']);
  await server.import([run]);
  const steps = run.steps.toSpliced(1, 0, { source: 'system', message: 'Be brief' });
  expect(await server.import([{ ...run, steps }])).toMatchObject({ sessions: ['s'], new_events: 1 });
});

test('the children of a run that is kept apart go with it', async () => {
  const server = newServer();
  const withChild = (run) => [{ ...run, subagent_trajectories: [atifRun('kid', ['id'])] }];
  await server.import(withChild(TRIES[0]));
  const [parent, child] = (await server.import(withChild(TRIES[1]))).sessions;
  expect(child).toBe(parent.replace('s~', 'kid~'));
  expect(server.eventsOf(child)[0].parent_session_id).toBe(parent);
  expect(server.eventsOf(parent).find(({ type }) => type === 'child_spawned').child_session_id).toBe(child);
  expect(await server.import(withChild(TRIES[1]))).toMatchObject({ new_events: 0 });
});

test.each([0, 1, 2])('erased run %i does not come back, and the others with its id go on', async (gone) => {
  const server = newServer();
  const files = TRIES.map((run) => [run]);
  const { sessions } = await server.import(...files);
  server.erase(sessions[gone]);
  expect(await server.import(...files)).toMatchObject({
    sessions,
    new_events: 0,
    erased_events: (await read(files[gone])).events.length,
    erased_sessions: [sessions[gone]],
  });
});

const start = (task, more = {}) => ({ type: 'session_started', session_id: 's', task, ...more });
const call = (name, more = {}) => ({ type: 'tool_invoked', session_id: 's', name, ...more });
const prompt = (uuid) => ({ sessionId: 's', uuid, type: 'user', message: { content: `Do ${uuid}` } });
const turn = (id) => [
  prompt(id),
  {
    sessionId: 's',
    uuid: `${id}2`,
    type: 'assistant',
    message: { id, content: 'Done', usage: { input_tokens: 5 } },
  },
];

test.each([
  ['events with another start', 2, [start('a'), call('x')], [start('b'), call('x')]],
  ['events that go on in a second file', 1, [start('a'), call('x')], [call('y')]],
  ['events whose first file comes second', 1, [call('y')], [start('a'), call('x')]],
  ['events that resume', 1, [start('a'), call('x'), start('b'), call('y')], [start('a')]],
  ['events that share an id', 1, ...['x', 'y'].map((name) => [start('a', { event_id: 'e' }), call(name)])],
  ['equal events with other ids', 2, ...['e', 'f'].map((event_id) => [start('a', { event_id })])],
  ['Claude Code files with nothing in common', 2, turn('u'), turn('v')],
  ['a Claude Code file and a stray line of it', 1, [prompt('u')], turn('v')],
  ['Claude Code files that branch', 1, ...['v', 'w'].map((id) => [...turn('u'), ...turn(id)])],
])('%s are %i sessions', async (_name, count, first, second) => {
  const server = newServer();
  await server.import(first);
  await server.import(second);
  expect(server.calls()).toHaveLength(count);
  expect(await server.import(second, first)).toMatchObject({ new_events: 0 });
});

test('a run too long to hold is placed by its beginning, and the rest follows it', async () => {
  const output = 'x'.repeat(250_000);
  const count = Math.ceil(FILE_LIMITS.comparedLength / output.length);
  const { events } = await read([start('b'), call('x')]);
  const long = Array.from({ length: count }, (_, at) => ({ ...events[1], event_id: `${at}`, output }));
  const importer = new Importer({
    readOutlines: async ({ session_ids }) =>
      session_ids.map((session_id) => ({
        session_id,
        erased: false,
        started: session_id === 's',
        events: session_id === 's' ? [['other', 'other', 0]] : [],
      })),
  });
  const sent = [
    await importer.add([events[0], ...long], 'events'),
    await importer.add([events[1]], 'events'),
  ];
  expect(sent.map(({ length }) => length)).toEqual([count + 1, 1]);
  expect([...new Set(sent.flat().map(({ session_id }) => session_id))]).toEqual([
    expect.stringMatching(/^s~/),
  ]);
});

describe.each(['langgraph', 'langgraph-openllmetry', 'openai-agents', 'pydantic-ai', 'claude-code'])(
  'the spans of %s',
  (name) => {
    // What release 0.1.0 read from the same file, without the content.
    const released = captured('release-0.1.0').find((entry) => entry.name === name).events;
    const sessions = [...new Set(released.map(({ session_id }) => session_id))];
    const stored = (server) => sessions.flatMap(server.eventsOf);

    test('neither double nor split a session that release 0.1.0 imported', async () => {
      const server = newServer();
      server.store(released);
      const summary = await server.import(captured(name));
      expect(summary.sessions.sort()).toEqual(sessions.toSorted());
      expect(totals(stored(server))).toEqual(totals(released));
      const links = stored(server).flatMap(({ child_session_id }) => child_session_id ?? []);
      expect(links.filter((id) => !sessions.includes(id))).toEqual([]);
      expect(await server.import(captured(name))).toMatchObject({ new_events: 0 });
    });

    test('do not bring back an erased session as its child', async () => {
      const server = newServer();
      for (const id of sessions) server.erase(id);
      expect(await server.import(captured(name))).toMatchObject({ new_events: 0 });
    });

    test('give a new server the child', async () => {
      const { sessions: all } = await newServer().import(captured(name));
      expect(all).toHaveLength(name === 'claude-code' ? 2 : 3);
    });
  },
);

describe('history that Claude Code copied into another file', () => {
  const side = { isSidechain: true, agentId: 'k' };
  const parent = [
    userLine(1, 'Go'),
    replyLine(2, use('toolu_a', 'Agent', { prompt: 'Look' })),
    userLine(3, output('toolu_a', 'Launched')),
    replyLine(9, words('Done')),
  ];
  const own = [replyLine(5, use('toolu_b', 'Read', {}), {}, side), userLine(6, output('toolu_b', 'A'), side)];
  const forkedChild = [
    { type: 'fork-context-ref' },
    { ...parent[1], ...side, uuid: 'another' },
    userLine(4, [...output('toolu_a', 'Fork started'), words('You are a fork')], side),
    ...own,
  ];
  const replayingChild = [
    ...parent.slice(0, 3).map((line) => ({ ...line, ...side, requestId: undefined })),
    ...own,
  ];

  test.each([
    ['a fork', FORKED.original, FORKED.fork, { calls: 1, prompt: 300, completion: 30 }],
    ['a forked sub-agent', parent, forkedChild, { calls: 2, prompt: 300, completion: 30 }],
    [
      'a sub-agent that replays its parent',
      parent,
      replayingChild,
      { calls: 2, prompt: 300, completion: 30 },
    ],
  ])('counts once in %s, however the files come', async (_, first, second, expected) => {
    for (const files of [
      [first, second],
      [second, first],
    ]) {
      for (const imports of [[files], files.map((file) => [file])]) {
        const server = newServer();
        for (const some of imports) await server.import(...some);
        expect(totals(server.all())).toEqual(expected);
        expect(await server.import(...files)).toMatchObject({ new_events: 0 });
      }
    }
  });

  test('leaves a fork its own turn, and a parent its prompt and call when the sub-agent came first', async () => {
    async function told(id, ...files) {
      const server = newServer();
      await server.import(...files);
      return server.eventsOf(id).flatMap(({ content, output }) => content ?? output ?? []);
    }
    expect(await told('fork', FORKED.original, FORKED.fork)).toEqual(['And another', 'Added too']);
    expect(await told('s', forkedChild, parent)).toEqual(['Go', 'Launched', 'Done']);
  });

  test('is kept when the original is absent', async () => {
    const server = newServer();
    await server.import(FORKED.fork);
    expect(totals(server.all())).toEqual({ calls: 1, prompt: 300, completion: 30 });
  });

  test('is not what two runs are whose gateway numbers its replies and calls alike', async () => {
    const run = (sessionId) =>
      [
        userLine(1, 'Go'),
        replyLine(2, use('functions.Bash:0000000', 'Bash', {})),
        userLine(3, output('functions.Bash:0000000', 'ok')),
      ].map((line) => ({
        ...line,
        sessionId,
        requestId: undefined,
        message: { ...line.message, id: 'msg_1' },
      }));
    const server = newServer();
    await server.import(run('a'), run('b'));
    expect(server.calls()).toEqual([1, 1]);
  });
});
