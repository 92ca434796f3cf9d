import { describe, expect, test } from 'vitest';
import { read, totals } from '../../test/samples.ts';
import { captured, ofType, receive, stories } from '../../test/span-samples.ts';

const RESULT = '= login.py: expected 200, got 401';

function expected(limit, [tests, help]) {
  const attempt = (turn) => [
    `${turn} llm_called 100+10`,
    `${turn} tool_invoked run_tests ${tests} ${RESULT}`,
  ];
  const opening = (prompt) => [`- session_started ${prompt}`, `- message user: ${prompt}`];
  return {
    loop: [
      ...opening('Fix the login test'),
      ...[1, 2, 3].flatMap(attempt),
      '- turn_ended unfinished',
      '- error_raised',
      `- session_ended failed ${limit}`,
    ],
    team: [
      ...opening('Ask the helper'),
      '1 llm_called 100+10',
      '1 child_spawned',
      '1 child_returned',
      `1 tool_invoked ask_helper ${help} = One test fails.`,
      '2 llm_called 100+10',
      '- turn_ended completed',
      '- session_ended completed',
    ],
    'child of team': [
      ...opening('Run the tests once'),
      ...attempt(1),
      '2 llm_called 100+10',
      '- session_ended completed',
    ],
  };
}

const NAMED = ['{"path":"login.py"}', '{"input":"Run the tests once"}'];
const BARE = ['"login.py"', '"Run the tests once"'];
const idsOf = (events) => events.map((event) => `${event.session_id} ${event.event_id}`).sort();

describe.for([
  ['langgraph', expected('max_iterations', BARE)],
  ['openai-agents', expected('max_iterations', NAMED)],
  ['pydantic-ai', expected('usage_limit', NAMED)],
])('%s', ([name, sessions]) => {
  test('in a file', async () => {
    const { events, skips } = await read(captured(name));
    expect([stories(events), skips]).toEqual([sessions, []]);
  });

  test('one span a request, each sent twice, gives the events of the file', async () => {
    const events = receive(...captured(name).flatMap((span) => [[span], [span]]));
    expect(stories(events)).toEqual(sessions);
    expect(idsOf(events)).toEqual(idsOf((await read(captured(name))).events));
  });
});

test('LangGraph under OpenLLMetry, in a file', async () => {
  const { events } = await read(captured('langgraph-openllmetry'));
  expect(stories(events)).toEqual(expected('max_iterations', NAMED));
});

describe('Claude Code', () => {
  const requests = captured('claude-code');
  const edited = (list, pattern) =>
    list.map((request) => JSON.parse(JSON.stringify(request).replace(pattern, '')));
  const spansOnly = requests.filter((request) => request.resourceSpans);
  const logsOnly = requests.filter((request) => request.resourceLogs);

  test.for([
    ['spans and logs', requests],
    ['spans alone', spansOnly],
    ['spans without the GenAI attributes, as older versions write them', edited(spansOnly, /gen_ai\./g)],
    ['logs with tracing off', edited(logsOnly, /,"(?:traceId|spanId)":"\w*"/g)],
  ])('%s', ([, batches]) => {
    const events = receive(...batches);
    // What the scripted model served.
    expect(totals(events)).toEqual({ calls: 8, prompt: 13_545, completion: 405 });
    const [main, child] = Object.entries(stories(events));
    expect(main[1]).toContain('- message user: Fix the login test');
    expect([child[0], child[1].filter((line) => line.includes('llm_called')).length]).toEqual([
      `child of ${main[0]}`,
      2,
    ]);
    const failed = ofType(events, 'tool_invoked').filter((call) => !call.success);
    const command = 'echo "login: expected 200, got 401"; exit 3';
    expect(failed.map(({ name, params }) => [name, params])).toEqual([
      ...Array(3).fill(['Bash', { command }]),
      ['Write', undefined],
    ]);
  });

  test("a result comes from the span's event, and arguments that the span lacks from the log", () => {
    const calls = ofType(receive(...requests), 'tool_invoked');
    expect(calls[0]).toMatchObject({ name: 'Read', output: 'alpha beta gamma delta epsilon\n' });
    expect(calls.find(({ name }) => name === 'Agent').params.prompt).toBe('Count the words');
  });
});
