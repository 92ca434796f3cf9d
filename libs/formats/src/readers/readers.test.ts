import { expect, test } from 'vitest';
import { at, read, SAMPLES, story, totals } from '../../test/samples.ts';

const STORIES = {
  log: [
    '0 session_started Sum it',
    '1 llm_requested',
    '1 llm_called 500+20',
    '1 tool_requested repl {"code":"sum(x)"}',
    '1 tool_invoked repl {"code":"sum(x)"} failed: Traceback (most recent call last):',
    '1 child_spawned r1:c1',
    '>2 tool_requested repl {"code":"x = [1]"}',
    '>2 llm_called 0+7',
    '>2 tool_invoked repl {"code":"x = [1]"} =',
    '2 child_returned r1:c1',
    '2 session_ended completed',
  ],
  steps: [
    '- session_started Count words',
    '1 reasoned Try',
    '1 llm_called 50+5',
    '1 tool_invoked run_python {"code":"len(w)"} failed: NameError',
    '1 llm_called 30+4',
    '1 turn_ended completed',
    '1 session_ended completed',
  ],
  claudeCode: [
    '- session_started Fix it',
    '- message system: /clear',
    '- message system: <local-command-stdout></local-command-stdout>',
    '- message user: Fix it',
    '1 llm_called 100+40',
    expect.stringMatching(/^1 tool_invoked Read {"file":"b"} = B\n\[image [g-v]{12}]$/),
    '1 tool_invoked Read {"file":"a"} failed: no such file',
    '1 child_spawned cc:9',
    '>- session_started Look',
    '>- message user: Look',
    '>1 message assistant: Seen',
    '>1 llm_called 100+5',
    '>1 turn_ended completed',
    '1 child_returned cc:9',
    '1 tool_invoked Task {"prompt":"Look"} = Seen',
    '2 message assistant: Done',
    '2 llm_called 100+2',
    '2 turn_ended completed',
  ],
  codex: [
    '>- session_started Test it',
    '>- message system: <environment_context/>',
    '>- message user: Test it',
    '>1 llm_called 10+2',
    '>1 tool_invoked apply_patch "*** Begin" = ok',
    '>1 tool_invoked shell {"cmd":"make"} failed: Exit code: 2',
    '>2 message assistant: Broken',
    '>2 llm_called 20+3',
    '>2 turn_ended completed',
  ],
  atif: [
    '- session_started Get both',
    '- message user: Get both',
    '1 llm_called 60+6',
    '1 child_spawned at:kid',
    '>- session_started',
    '>1 message assistant: two',
    '>1 llm_called 9+1',
    '>1 turn_ended completed',
    '1 tool_invoked get {"n":1} = {"n":1}',
    '1 tool_invoked get {"n":2} = two',
  ],
  chat: [
    '- session_started Weather?',
    '- message system: Be brief',
    '- message user: Weather?',
    '1 reasoned Ask',
    '1 tool_invoked sky "{\\"city\\":" failed: Error: bad JSON',
    '1 tool_invoked sky {"city":"Oslo"} = Rain',
    '2 message assistant: Rain',
    '2 turn_ended completed',
  ],
  mini: [
    '- session_started Solve',
    '- message user: Solve',
    '1 message assistant: Hm',
    '1 llm_called 10+2',
    '1 error_raised Please always provide EXACTLY ONE action',
    '2 message assistant: ```bash\nfalse\n```',
    '2 llm_called 20+2',
    '2 tool_invoked bash {"command":"false"} failed: <returncode>1</returncode>',
    '3 message assistant: ```bash\necho COMPLETE_TASK_AND_SUBMIT_FINAL_OUTPUT\n```',
    '3 llm_called 30+2',
    '3 tool_invoked bash {"command":"echo COMPLETE_TASK_AND_SUBMIT_FINAL_OUTPUT"} = diff',
    '3 turn_ended completed',
    '3 session_ended completed',
  ],
  sweAgent: [
    '- session_started Solve',
    '- message user: Solve',
    '1 reasoned Read',
    '1 tool_invoked open {"path":"a.py"} = code',
    '2 tool_invoked ls {"command":"ls -a"} = a.py',
    '2 message system: Exit due to cost limit',
    '2 llm_called 900+30',
    '2 turn_ended unfinished',
    '2 session_ended failed',
  ],
  openHands: [
    '- session_started Build',
    '- message user: Build',
    '1 reasoned Go',
    '1 llm_called 70+2',
    '1 tool_invoked view {} = text',
    '1 tool_invoked execute_bash {"command":"make"} failed: no rule',
    '2 turn_ended completed',
    '2 session_ended completed',
  ],
  openHandsV1: [
    '- session_started Build',
    '- message user: Build',
    '1 llm_called 40+4',
    '1 tool_invoked terminal {"command":"make"} = ok',
    '2 llm_called 60+5',
    '2 message assistant: Built',
    '2 turn_ended completed',
  ],
  otlp: [
    '- session_started Search',
    '- message user: Search',
    '1 llm_called 10+1',
    '1 tool_invoked find {} failed: offline',
    '2 llm_called 20+2',
    '- session_ended completed',
  ],
};

test.for(Object.keys(STORIES))('reads %s', async (name) => {
  const { events, skips } = await read(SAMPLES[name]);
  expect(story(events)).toEqual(STORIES[name]);
  expect(skips).toEqual([]);
});

const sessionsOf = async (content) => [
  ...new Set((await read(content)).events.map((event) => event.session_id)),
];

test('events without a time stay untimed, like events get their own ids, and a repeated id counts once', async () => {
  const repeated = { type: 'message', session_id: 's1', event_id: 'm', role: 'user' };
  const { events } = await read([...SAMPLES.events, repeated, repeated]);
  expect(events.map((event) => event.timestamp !== undefined)).toEqual([
    true,
    true,
    false,
    false,
    true,
    false,
  ]);
  expect(new Set(events.map((event) => event.event_id)).size).toBe(6);
});

test("an event's id does not depend on the other sessions in its file", async () => {
  const mixed = SAMPLES.events.flatMap((event) => [{ ...event, session_id: 'other' }, event]);
  expect((await read(mixed)).events.filter((event) => event.session_id === 's1')).toEqual(
    (await read(SAMPLES.events)).events,
  );
});

test('a log that comes back from depth 2 still naming the deeper child is read as the shallower one', async () => {
  const line = (depth, parent_id) => ({ event_type: 'error', timestamp: 1, run_id: 'r', depth, parent_id });
  const { events } = await read([line(0), line(1, 'a'), line(2, 'b'), line(1, 'b'), line(0)]);
  expect(events.map((event) => [event.session_id, event.parent_session_id])).toEqual([
    ['r', undefined],
    ['r:a', 'r'],
    ['r:b', 'r:a'],
    ['r:a', 'r'],
    ['r', undefined],
  ]);
});

test('a call with no result is a request, and a result with no call is still a call', async () => {
  const [system, user, reply, second] = SAMPLES.chat;
  expect(story((await read([system, user, reply, second])).events).at(-1)).toBe(
    '1 tool_requested sky {"city":"Oslo"}',
  );
  expect(story((await read([user, { ...second, name: 'sky' }])).events).at(-1)).toBe(
    '- tool_invoked sky undefined failed: Error: bad JSON',
  );
});

test("a Claude Code sub-agent's own file is the child session that its parent's file names", async () => {
  const isChild = (line) => line.isSidechain;
  const parent = SAMPLES.claudeCode
    .filter((line) => !isChild(line))
    .map((line) => ({ ...line, toolUseResult: { agentId: 'a7' } }));
  const child = SAMPLES.claudeCode.filter(isChild).map((line) => ({ ...line, agentId: 'a7' }));
  expect((await read(parent)).events.find((event) => event.type === 'child_spawned').child_session_id).toBe(
    'cc:a7',
  );
  expect((await read(child)).events[0]).toMatchObject({ session_id: 'cc:a7', parent_session_id: 'cc' });
});

test('lines that Claude Code wrote twice count once', async () => {
  expect(await read([...SAMPLES.claudeCode, ...SAMPLES.claudeCode])).toEqual(await read(SAMPLES.claudeCode));
});

test("a forked Codex session does not count its parent's turns again", async () => {
  const meta = (payload) => ({ type: 'session_meta', payload });
  const turn = (turn_id) => ({ type: 'event_msg', payload: { type: 'task_started', turn_id } });
  const [parent, early, fork, late] = [1, 2, 3, 4].map((n) => `0190000${n}-0000-7000-8000-000000000000`);
  const body = SAMPLES.codex.slice(1);
  const { events } = await read([
    meta({ id: fork, forked_from_id: parent }),
    meta({ id: parent }),
    turn(early),
    ...body,
    turn(late),
    ...body,
  ]);
  expect(totals(events)).toEqual({ calls: 2, prompt: 30, completion: 5 });
  expect(events.every((event) => event.session_id === fork)).toBe(true);
});

test('reads Codex rollouts from before records had an envelope', async () => {
  const items = SAMPLES.codex.filter((line) => line.type === 'response_item').map((line) => line.payload);
  const { events } = await read([
    { id: 'old', timestamp: at(0), instructions: null },
    { record_type: 'state' },
    ...items,
  ]);
  expect([events[0].session_id, totals(events).calls]).toEqual(['old', 2]);
});

test('reads mini-swe-agent 2, whose commands are tool calls', async () => {
  const reply = (id, command) => ({
    role: 'assistant',
    tool_calls: [{ id, function: { name: 'bash', arguments: JSON.stringify({ command }) } }],
  });
  const messages = [
    { role: 'user', content: 'Solve' },
    reply('a', 'false'),
    { role: 'tool', tool_call_id: 'a', content: 'nothing', extra: { returncode: 1 } },
    reply('b', 'submit'),
    { role: 'exit', content: 'diff', extra: { exit_status: 'Submitted', submission: 'diff' } },
  ];
  expect(
    story((await read([{ trajectory_format: 'mini-swe-agent-1.1', messages }])).events).slice(2),
  ).toEqual([
    '1 tool_invoked bash {"command":"false"} failed: nothing',
    '2 tool_invoked bash {"command":"submit"} = diff',
    '2 turn_ended completed',
    '2 session_ended completed',
  ]);
});

test('two tries at one task are two sessions, in one file or in a list each', async () => {
  const other = JSON.parse(JSON.stringify(SAMPLES.chat).replaceAll('call_0', 'call_9'));
  expect(await sessionsOf([{ messages: SAMPLES.chat }, { messages: other }])).toHaveLength(2);
  expect(await sessionsOf([SAMPLES.chat, other])).toHaveLength(2);
  expect(await sessionsOf([0, 1].map((trial) => ({ task_id: 1, trial, traj: SAMPLES.chat })))).toHaveLength(
    2,
  );
});

test("ATIF's final metrics count only where no step has tokens", async () => {
  const document = {
    ...SAMPLES.atif[0],
    subagent_trajectories: null,
    steps: [{ source: 'agent', message: 'Hi' }],
  };
  expect(totals((await read([document])).events)).toEqual({ calls: 0, prompt: 69, completion: 7 });
});
