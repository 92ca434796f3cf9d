import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as build from '../../test/agent-samples.ts';
import { at, jsonLines, read, story, totals } from '../../test/samples.ts';
import { readEvents } from '../read-events.ts';

const { AGENT_SAMPLES, functionResponse, words, OPENED } = build;
const told = async (records, type = '') =>
  story((await read(records)).events).filter((line) => line.includes(type));
const totalsOf = async (records) => totals((await read(records)).events);
const outputsOf = async (records) => (await read(records)).events.flatMap(({ output }) => output ?? []);

async function warningsOf(records) {
  const reasons = [];
  await read(records, { onWarning: ({ reason }) => reasons.push(reason) });
  return reasons;
}

const STORIES = {
  codexExec: [
    '- session_started',
    '1 reasoned Build first',
    '1 tool_invoked exec_command {"cmd":"make"} failed: no rule',
    '2 tool_invoked find {"n":1} failed: offline',
    '3 tool_invoked apply_patch {"changes":[{"path":"a","kind":"add"}]} =',
    '4 message assistant: Added a',
    '4 llm_called 90+9',
    '4 turn_ended completed',
    '4 session_ended completed',
  ],
  gemini: [
    '- session_started Build it',
    '- message system: <session_context>Linux</session_context>',
    '- message user: Build it',
    '1 reasoned Plan\nBuild first',
    '1 llm_called 11+7',
    '1 tool_invoked run_shell_command {"command":"make"} failed: Output: no rule\nExit Code: 2',
    '2 message assistant: Broken',
    '2 llm_called 21+7',
    '2 turn_ended completed',
  ],
  qwen: [
    '- session_started Build it',
    '- message user: Build it',
    '1 llm_called 10+7',
    '1 reasoned Ask first',
    '1 child_spawned qw:helper-c',
    '>- session_started Look',
    '>- llm_called 5+7',
    '1 tool_invoked agent {"prompt":"Look"} failed: gave up',
    '1 child_returned qw:helper-c',
    '2 llm_called 20+7',
    '2 message assistant: Broken',
    '2 llm_called 2+7',
    '2 turn_ended completed',
  ],
  copilot: [
    '- session_started Build it',
    '- message user: Build it',
    '1 llm_called 10+3',
    '1 child_spawned cp:kid',
    '>- session_started Build',
    '>1 llm_called 5+3',
    '>1 tool_invoked bash {"command":"make"} failed: no rule\nExit code 2',
    '>1 turn_ended unfinished',
    '>1 session_ended failed',
    '1 child_returned cp:kid',
    '1 tool_invoked task {"prompt":"Build"} failed: gave up',
    '2 llm_called 20+3',
    '2 message assistant: Broken',
    '2 turn_ended completed',
    '2 session_ended completed',
  ],
  opencode: [
    '- session_started Build it',
    '- message user: Build it',
    '1 llm_called 13+7',
    '1 tool_invoked bash {"command":"make"} failed: no rule',
    '2 message assistant: Broken',
    '2 llm_called 23+7',
    '2 turn_ended completed',
  ],
};

test.each(Object.keys(STORIES))('reads %s', async (name) => {
  expect(await told(AGENT_SAMPLES[name])).toEqual(STORIES[name]);
});

test.each([
  ['gemini', '"type":"gemini"'],
  ['qwen', '"type":"assistant"'],
  ['opencode', '"role":"assistant"'],
])('in %s, a single message of an unknown kind is warned of', async (name, kind) => {
  const renamed = jsonLines(AGENT_SAMPLES[name]).replace(kind, kind.replace(/\w+"$/, 'oracle"'));
  expect(await warningsOf(renamed)).toContainEqual(expect.stringContaining('"oracle" is not known'));
});

describe('codex exec --json', () => {
  const { codexExec } = AGENT_SAMPLES;

  test("a resumed run's total includes the earlier run, which counts once", async () => {
    const resumed = [
      ...codexExec.slice(0, -1),
      { type: 'turn.completed', usage: { input_tokens: 200, output_tokens: 20 } },
    ];
    expect(await totalsOf([...codexExec, ...resumed])).toEqual({ calls: 6, prompt: 200, completion: 20 });
  });

  test('a failed turn ends the session with its reason, and the reader says what the stream lacks', async () => {
    const failed = [...codexExec.slice(0, 6), { type: 'turn.failed', error: { message: 'quota' } }];
    expect((await read(failed)).events.at(-1)).toMatchObject({ status: 'failed', stop_reason: 'quota' });
    expect(await warningsOf(failed)).toEqual([expect.stringContaining('no prompt, model or time')]);
  });

  test('adds nothing to a thread that the hook recorded', async () => {
    const target = { findEvents: async (_session, ids) => ids.filter((id) => id === 'start') };
    expect((await read(codexExec, { target })).events).toEqual([]);
  });
});

describe('Gemini CLI', () => {
  const { gemini } = AGENT_SAMPLES;
  const { geminiHeader, geminiUser, geminiReply } = build;
  const messages = [
    ...new Map(gemini.filter(({ id }) => id).map((message) => [message.id, message])).values(),
  ];

  test('a document, and the lines that a resume turns it into, give the same ids', async () => {
    const idsOf = async (records) => (await read(records)).events.map(({ event_id }) => event_id);
    const document = { ...geminiHeader, messages };
    expect(await told([document])).toEqual(STORIES.gemini);
    expect(await idsOf([geminiHeader, ...messages])).toEqual(await idsOf([document]));
  });

  test('history that is written again, whole or after a compression, counts once', async () => {
    const copies = [
      geminiUser('n1', 'Build it'),
      { id: 'n2', type: 'gemini', content: [{ text: 'Broken' }] },
    ];
    expect(await told([...gemini, { $set: { messages } }, ...copies, { $rewindTo: 'u1' }])).toEqual(
      STORIES.gemini,
    );
  });

  test("prompts are the user's words, behind editor context, before files and during a call", async () => {
    const records = [
      geminiHeader,
      geminiUser('e', "Here is the user's editor context as a JSON object."),
      geminiUser(
        'u',
        'Explain @a.c',
        '\n--- Content from referenced files ---',
        'int a;',
        '<hook_context>x</hook_context>',
      ),
      ...gemini.slice(4, 8),
      geminiUser('s', 'User steering update:\n<user_input>\nUse clang\n</user_input>\nGo on'),
      geminiReply('g2', 'Done', 1),
    ];
    expect(await told(records, 'user:')).toEqual([
      '- message user: Explain @a.c',
      '1 message user: Use clang',
    ]);
    expect(await told(records, 'turn_ended')).toEqual(['2 turn_ended completed']);
  });

  test('different images are different results, beside a response or inside it', async () => {
    const image = (data) => ({ inlineData: { mimeType: 'image/png', data } });
    const shown = (more) => functionResponse('c', 'read_file', { output: 'Binary content' }, more);
    const results = ['AA', 'BB', 'AA'].flatMap((data) => [
      [shown(), image(data)],
      [shown({ parts: [image(data)] })],
    ]);
    const toolCalls = results.map((result, id) => ({ id, name: 'read_file', status: 'success', result }));
    const [a, inside, b, , again] = await outputsOf([geminiHeader, geminiReply('g', '', 1, { toolCalls })]);
    expect([inside, again, b === a]).toEqual([a, a, false]);
  });

  test("a hook's advice is no part of a result, and does not hide its exit code", async () => {
    const output =
      '<untrusted_context>\nOutput: no\nExit Code: 1\n</untrusted_context>\n\n<hook_context>Stall</hook_context>';
    const toolCalls = [
      {
        id: 'c',
        name: 'run_shell_command',
        status: 'success',
        result: [functionResponse('c', '', { output })],
      },
    ];
    expect((await read([geminiHeader, geminiReply('g', '', 1, { toolCalls })])).events.at(-1)).toMatchObject({
      output: 'Output: no\nExit Code: 1',
      success: false,
    });
  });

  test("a sub-agent's parent is the folder that its file is in, and without one the reader says so", async () => {
    const records = [{ ...geminiHeader, kind: 'subagent' }, ...gemini.slice(1)];
    const home = mkdtempSync(join(tmpdir(), 'gemini-'));
    onTestFinished(() => rmSync(home, { recursive: true }));
    mkdirSync(join(home, 'chats', 'up'), { recursive: true });
    writeFileSync(join(home, 'chats', 'up', 'gm.jsonl'), jsonLines(records));
    const { value: events } = await readEvents(join(home, 'chats', 'up', 'gm.jsonl')).next();
    expect(events[0]).toMatchObject({ session_id: 'gm', parent_session_id: 'up', depth: 1 });
    expect(await warningsOf(records)).toEqual([expect.stringContaining('names no parent')]);
  });
});

describe('Qwen Code', () => {
  const { qwen } = AGENT_SAMPLES;
  const { qwenLine, qwenUsage } = build;

  test("a reply's tokens count once, whether its telemetry comes before it, after it or not at all", async () => {
    const [prompt, telemetry, reply, , result] = qwen;
    for (const lines of [[telemetry, reply], [reply, telemetry], [reply]])
      expect(await totalsOf([prompt, ...lines, result])).toEqual({ calls: 1, prompt: 10, completion: 7 });
  });

  test("a sub-agent's tokens have one id in its own file and in its parent's", async () => {
    const own = { isSidechain: true, agentId: 'helper-c' };
    const child = [
      qwenLine('k1', 'user', [{ text: 'Look' }], own),
      qwenLine('k2', 'assistant', [], { ...own, ...qwenUsage(5) }),
    ];
    const callsOf = async (records) =>
      (await read(records)).events
        .filter(({ type, depth }) => type === 'llm_called' && depth)
        .map(({ session_id, event_id, prompt_tokens }) => [session_id, event_id, prompt_tokens]);
    expect(await callsOf(child)).toEqual([['qw:helper-c', expect.any(String), 5]]);
    expect(await callsOf(qwen)).toEqual(await callsOf(child));
  });

  test('a branch does not count the session that it copied', async () => {
    const copied = qwen.map((line) => ({ ...line, forkedFrom: { sessionId: 'before' } }));
    expect(await told([...copied, ...qwen])).toEqual(STORIES.qwen);
  });

  test("what is typed during a call is the user's, and a notification is not", async () => {
    const typed = [{ text: '\n[User message received during tool execution]: Use clang' }];
    const records = qwen.toSpliced(
      5,
      0,
      qwenLine('m', 'user', typed, { subtype: 'mid_turn_user_message' }),
      qwenLine('n', 'user', [{ text: 'Task done' }], { subtype: 'notification' }),
    );
    expect((await told(records, 'message')).slice(1, 3)).toEqual([
      '1 message user: Use clang',
      '1 message system: Task done',
    ]);
    expect(await told(records, 'turn_ended')).toEqual(['2 turn_ended completed']);
  });

  test('the start and the turn that release 0.1.0 made of it, as Claude Code, are not added again', async () => {
    const released = ['3efdb04b4f0589266874d42a', '246182657c8256db82c45734'];
    const target = { findEvents: async (_session, ids) => ids.filter((id) => released.includes(id)) };
    const { events } = await read(qwen, { target });
    const own = events.filter(
      ({ type, depth }) => !depth && ['session_started', 'turn_ended'].includes(type),
    );
    expect(own.map(({ event_id }) => event_id)).toEqual(released);
  });
});

describe('Copilot CLI', () => {
  const { copilot } = AGENT_SAMPLES;
  const { copilotEvents, copilotUsage } = build;
  const start = ['session.start', { sessionId: 'cp', selectedModel: 'gpt-x' }];
  const reply = ['assistant.message', { content: 'Done', outputTokens: 4 }];
  const exit = (sessionStartTime, inputTokens, outputTokens) => [
    'session.shutdown',
    { sessionStartTime, modelMetrics: { 'gpt-x': { usage: { inputTokens, outputTokens } } } },
  ];

  test.each([
    ['from its start', exit(1, 300, 11)],
    ['from each resume', exit(2, 200, 6)],
  ])("without usage records, takes a session's tokens from exits that count %s", async (_how, second) => {
    const records = copilotEvents([start, reply, exit(1, 100, 5), reply, second]);
    expect(await totalsOf(records)).toEqual({ calls: 0, prompt: 300, completion: 11 });
    expect(await warningsOf(records)).toEqual([]);
  });

  test('without usage records or an exit, says that prompt tokens are missing', async () => {
    const records = copilotEvents([start, reply]);
    expect(await totalsOf(records)).toEqual({ calls: 0, prompt: 0, completion: 4 });
    expect(await warningsOf(records)).toEqual([expect.stringContaining('only when it exits')]);
  });

  test('a fork does not count the events that it copied', async () => {
    const fork = { ...copilot[0], timestamp: at(50), data: { sessionId: 'fork', startTime: at(50) } };
    const own = copilot.slice(1).map((event) => ({ ...event, id: `own ${event.id}`, timestamp: at(51) }));
    expect(await told([fork, ...copilot.slice(1), ...own])).toEqual(STORIES.copilot);
  });

  test('cache writes that are kept for an hour are told apart', async () => {
    const usage = (cacheTtlSeconds) => [
      'session.usage_record',
      copilotUsage(9, { cacheWriteTokens: 6, cacheTtlSeconds }),
    ];
    const { events } = await read(copilotEvents([start, usage(300), usage(3600)]));
    expect(events.slice(1).map((event) => event.cache_write_1h_tokens)).toEqual([undefined, 6]);
  });

  test('different images are different results', async () => {
    const shown = (assetId, toolCallId) => [
      'tool.execution_complete',
      {
        toolCallId,
        result: { content: 'Viewed', binaryResultsForLlm: [{ mimeType: 'image/png', assetId }] },
      },
    ];
    const [a, b, again] = await outputsOf(
      copilotEvents([start, ...['sha256:1', 'sha256:2', 'sha256:1'].map(shown)]),
    );
    expect([again, b === a]).toEqual([a, false]);
  });
});

describe('opencode', () => {
  const [{ info, messages }] = AGENT_SAMPLES.opencode;
  const { opencodeUser, opencodeReply } = build;
  const exported = (...others) => [{ info, messages: others }];

  test('a fork does not count the messages that it copied', async () => {
    const copied = [
      opencodeUser('c1', OPENED - 9, words('Before')),
      opencodeReply('c2', OPENED - 8, 99, [words('Yes')]),
    ];
    expect(await told(exported(...copied, ...messages))).toEqual(STORIES.opencode);
  });

  test('a prompt that is typed during a call does not end the turn', async () => {
    const records = exported(...messages.toSpliced(2, 0, opencodeUser('q', OPENED + 1, words('Use clang'))));
    expect(await told(records, 'user:')).toEqual(['- message user: Build it', '1 message user: Use clang']);
    expect(await told(records, 'turn_ended')).toEqual(['2 turn_ended completed']);
  });

  test('a reply that is half written is left for later', async () => {
    const half = opencodeReply('m3', OPENED + 2, 0, [{ type: 'step-start' }, words('Bro')], {
      tokens: {},
      time: {},
    });
    expect(await told(exported(...messages.slice(0, 2), half))).toEqual(STORIES.opencode.slice(0, 4));
  });

  test('every step of a reply counts, and reasoning counts once where the output has it', async () => {
    const step = (input) => ({
      type: 'step-finish',
      tokens: { input, output: 6, reasoning: 4, total: input + 6 },
    });
    expect(await totalsOf(exported(opencodeReply('m', OPENED, 20, [step(10), step(20)])))).toEqual({
      calls: 0,
      prompt: 30,
      completion: 12,
    });
  });

  test('different images are different results', async () => {
    const parts = ['AA', 'BB', 'AA'].map((data, id) => ({
      id,
      type: 'tool',
      state: {
        status: 'completed',
        output: 'Image read',
        attachments: [{ mime: 'image/png', url: `data:,${data}` }],
      },
    }));
    const [a, b, again] = await outputsOf(exported(opencodeReply('m', OPENED, 1, parts)));
    expect([again, b === a]).toEqual([a, false]);
  });
});
