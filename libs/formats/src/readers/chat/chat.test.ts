import { describe, expect, test } from 'vitest';
import * as chatSamples from '../../../test/chat-samples.ts';
import { read, story } from '../../../test/samples.ts';

const samples = { ...chatSamples };

async function readAll(records, options = {}) {
  const found = { warnings: [] };
  const onFormat = (format) => Object.assign(found, { format });
  const onWarning = ({ reason }) => found.warnings.push(reason);
  const { events, skips } = await read(records, { ...options, onFormat, onWarning }, 50);
  return { ...found, events, skips, story: story(events).map((line) => line.replace(/ [g-v]{12}]/, ']')) };
}

const ids = ({ events }) => events.map(({ session_id, event_id }) => `${session_id} ${event_id}`);
const prompt = { role: 'user', content: 'Go' };

test.for([
  [
    'clineXml',
    'cline',
    [
      '- session_started Fix the page',
      '- message user: Fix the page',
      '1 reasoned Look at <read_file></read_file> first',
      '1 message assistant: Reading.',
      '1 tool_invoked read_file {"path":"a.html"} = <p><feedback>none</feedback></p>',
      '2 tool_invoked write_to_file {"path":"a.html","content":"<content>hi</content>"} failed: The user denied this operation.',
      '2 turn_ended unfinished',
      '2 message user: Use b.html',
      '3 message assistant: I will.',
      '3 error_raised [ERROR] You did not use a tool in your previous response!',
      '4 tool_invoked execute_command {"command":"test -f [b]"} failed: Command executed in terminal.\nExit code: 1',
      '5 message assistant: Done',
      '5 turn_ended completed',
      '5 session_ended completed',
    ],
  ],
  [
    'clineNative',
    'cline',
    [
      '- session_started List both',
      '- message user: List both',
      '1 llm_called 100+5',
      '1 tool_invoked list_files {"path":"a"} = one',
      '1 tool_invoked list_files {"path":"b"} failed: The tool execution failed',
      '2 message assistant: Make b?',
      '2 tool_invoked ask_followup_question {"question":"Make b?"} = <answer>\nYes\n</answer>',
      '2 turn_ended completed',
      '2 message user: Yes',
      '3 tool_invoked execute_command {"command":"mkdir b"} failed: {"status":"error","error":"no"}',
    ],
  ],
  [
    'responses',
    'openai-responses',
    [
      '- session_started Find both parcels',
      '- message user: Find both parcels',
      '1 reasoned Ask twice',
      '1 tool_invoked track {"parcel":2} failed: An error occurred while running the tool.',
      '1 tool_invoked track {"parcel":1} = in Oslo',
      '2 tool_invoked shell {"commands":["ping"]} failed: down',
      '3 tool_invoked locate {} failed: timed out',
      '3 tool_invoked web_search {"query":"strike"} =',
      '3 message assistant: One is in Oslo.',
      '3 turn_ended completed',
    ],
  ],
  [
    'responsesLog',
    'openai-responses',
    [
      '- session_started Find it',
      '- message system: Be brief',
      '- message user: Find it',
      '1 llm_called 10+2',
      '1 tool_invoked track {"parcel":1} = in Oslo',
      '2 message assistant: Oslo.',
      '2 llm_called 20+2',
      '2 turn_ended completed',
    ],
  ],
  [
    'anthropic',
    'anthropic-messages',
    [
      '- session_started Read this\n[file]',
      '- message user: Read this\n[file]',
      '1 llm_called 130+7',
      '1 tool_invoked web_search {"query":"tide"} failed: {"type":"web_search_tool_result_error"}',
      '1 tool_invoked look {} = Error 404 page\n[image]',
      '1 turn_ended unfinished',
      '1 message user: Stop there',
      '2 message assistant: Stopped.',
      '2 turn_ended completed',
    ],
  ],
  [
    'anthropicLog',
    'anthropic-messages',
    [
      '- session_started Look',
      '- message system: Be brief',
      '- message user: Look',
      '1 llm_called 5+1',
      '1 tool_invoked look {} = sea',
      '2 message assistant: Sea.',
      '2 llm_called 9+1',
      '2 turn_ended completed',
    ],
  ],
  [
    'respelledAtif',
    'atif',
    [
      '- session_started List',
      '- message user: List',
      '1 message assistant: Listing',
      '1 llm_called 30+1',
      '1 tool_invoked ls {} = a',
      '2 message assistant: Done',
      '2 llm_called 40+1',
      '2 turn_ended completed',
    ],
  ],
  [
    'openHandsByAction',
    'openhands',
    [
      '- session_started View all',
      '- message user: View all',
      '1 tool_invoked view {"path":"two"} = 2',
      '1 tool_invoked view {"path":"three"} failed: no',
      '1 tool_invoked view {"path":"one"} = 1',
    ],
  ],
])('%s is read as %s', async ([name, format, expected]) => {
  const found = await readAll(samples[name]);
  expect(found).toMatchObject({ format, story: expected, skips: [], warnings: [] });
  expect(new Set(found.events.map(({ session_id }) => session_id)).size).toBe(1);
});

test('tiers and one-hour cache writes are kept', async () => {
  const modelCall = async (records) => (await read(records)).events.find(({ type }) => type === 'llm_called');
  expect(await modelCall(samples.responsesLog)).toMatchObject({ service_tier: 'flex', cached_tokens: 4 });
  expect(await modelCall(samples.anthropic)).toMatchObject({ cache_write_1h_tokens: 30 });
});

test("Cline's cached tokens are reads as far as the call before had cached, and writes beyond", async () => {
  const reply = (cached) => ({ ...samples.clineNative[1], content: 'Hm', metrics: { tokens: { cached } } });
  const { events } = await read([prompt, reply(900), reply(1000), reply(700)]);
  const calls = events.filter(({ type }) => type === 'llm_called');
  expect(calls.map((call) => `${call.cached_tokens}+${call.cache_write_tokens}`)).toEqual([
    '0+900',
    '900+100',
    '700+0',
  ]);
});

test.for([
  ['clineXml', 1],
  ['clineNative', 2],
  ['responses', 3],
  ['responsesLog', 1],
  ['anthropicLog', 1],
])('%s keeps its session and ids as it grows from record %i', async ([name, first]) => {
  const whole = ids(await read(samples[name]));
  for (let kept = first; kept < samples[name].length; kept++) {
    const { events } = await read(samples[name].slice(0, kept), { growing: true });
    const steps = events.filter(({ type }) => type !== 'turn_ended');
    expect(whole).toEqual(expect.arrayContaining(ids({ events: steps })));
  }
});

test('two runs of Responses items with the same words are two sessions', async () => {
  const other = JSON.parse(JSON.stringify(samples.responses).replaceAll('0123', '3210'));
  const [one, two] = [await read(samples.responses), await read(other)];
  expect(one.events[0].session_id).not.toBe(two.events[0].session_id);
});

test.for([
  ['a request', (items) => [{ model: 'gpt-5', input: items }]],
  ['a Response object', (items) => [{ object: 'response', output: items }]],
  ['a page with the newest first', (items) => [{ object: 'list', data: items.toReversed() }]],
  [
    "the JavaScript Agents SDK's list",
    (items) =>
      JSON.stringify(items)
        .replaceAll('call_id', 'callId')
        .replaceAll('function_call_output', 'function_call_result'),
  ],
])('Responses items tell the same story in %s', async ([, wrap]) => {
  expect((await readAll(wrap(samples.responses))).story).toEqual((await readAll(samples.responses)).story);
});

describe('a file that may have been misread says so', () => {
  const foreign = { role: 'assistant', content: [{ type: 'tool-call', toolName: 'f' }] };
  test.for([
    [
      [prompt, foreign],
      'the file yields no calls, and some of its records are unknown (such as "tool-call")',
    ],
    [
      [prompt, foreign, { role: 'tool', content: 'x' }],
      'most results have no call, so their arguments are unknown',
    ],
    [
      [...samples.responses.slice(2, 6), ...Array(5).fill({ type: 'novel' })],
      'most of its records are unknown (such as "novel")',
    ],
    [[...samples.responses.slice(0, 5), { type: 'novel' }], 'some calls or results have no partner'],
    [[{ agent: {}, steps: [{ message: 'hm' }] }], 'some of its records are unknown'],
    [[...samples.anthropic, { role: 'oracle', content: 'hm' }], 'role "oracle" is not known'],
    [[samples.openHandsByAction[0], { source: 'agent', kind: 'NovelEvent' }], '(such as "NovelEvent")'],
  ])('%#: %j', async ([records, words]) => {
    expect((await readAll(records)).warnings).toEqual([expect.stringContaining(words)]);
  });
});

test.for([
  [
    { usage: { prompt_tokens: 'many', completion_tokens: 3 } },
    'usage.prompt_tokens must be a number from 0 up, not "many"',
  ],
  [{ timestamp: 'noon' }, 'timestamp must be an ISO 8601 time or a Unix time, not "noon"'],
  [{ tool_calls: 'f()' }, 'tool_calls must be a list, not "f()"'],
])('a message with %j is kept, with a warning', async ([fields, words]) => {
  const found = await readAll([
    prompt,
    { role: 'assistant', content: 'Hi', usage: { prompt_tokens: 1 }, ...fields },
  ]);
  expect(found.story).toContain('1 message assistant: Hi');
  expect(found.warnings).toEqual([`${words}; it was left out`]);
});
