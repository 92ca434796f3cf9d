import { describe, expect, test } from 'vitest';
import { output, queuedLine, replyLine, use, userLine, words } from '../../../test/claude-samples.ts';
import { read, story, written } from '../../../test/samples.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { typedWords } from './prompts.ts';

const OPENED = '<ide_opened_file>cart.py is open</ide_opened_file>';

test.each([
  [`${OPENED}\nRound it`, 'Round it'],
  [`${OPENED}<ide_selection>a\nb</ide_selection> Round it`, 'Round it'],
  [`Round it\n${OPENED}`, 'Round it'],
  ['<system-reminder>In a worktree</system-reminder>\n\nRound it', 'Round it'],
  [`Why does ${OPENED} show?`, `Why does ${OPENED} show?`],
  ['Explain\n<system-reminder>this</system-reminder>', 'Explain\n<system-reminder>this</system-reminder>'],
  [OPENED, undefined],
  ['<system-reminder>a</system-reminder><task-notification>b</task-notification>', undefined],
])('of the prompt %j, a person typed %j', (prompt, typed) => {
  expect(typedWords(prompt)).toBe(typed);
});

test("prompts behind editor context and during a call are the user's, under the hook's ids", async () => {
  const { events } = await read([
    userLine(1, [words(OPENED), words('Round it')], { promptId: 'p' }),
    replyLine(2, use('a', 'Bash', {})),
    userLine(3, output('a', 'ok'), { promptId: 'p' }),
    queuedLine(4, [words(OPENED), words('And this')]),
    queuedLine(5, '<task-notification>done</task-notification>', { commandMode: 'task-notification' }),
    queuedLine(6, 'From another agent', { origin: { kind: 'peer' } }),
    replyLine(7, use('b', 'Bash', {})),
    userLine(8, output('b', 'ok'), { promptId: 'q' }),
    replyLine(9, words('Done')),
    queuedLine(10, 'Thanks'),
  ]);
  expect(events[0].task).toBe('Round it');
  expect(
    events.filter(({ role }) => role === 'user').map(({ content, event_id }) => [content, event_id]),
  ).toEqual([
    ['Round it', HOOK_IDS.prompt('p', `${OPENED}\nRound it`)],
    ['And this', HOOK_IDS.prompt('q', `${OPENED}\nAnd this`)],
    ['Thanks', HOOK_IDS.prompt('q', 'Thanks')],
  ]);
  expect(events.filter(({ type }) => type === 'turn_ended')).toMatchObject([
    { completed: true, iterations: 3 },
  ]);
});

test("a forked sub-agent does not make its parent's call again", async () => {
  const side = { isSidechain: true, agentId: 'k' };
  const { events } = await read([
    { type: 'fork-context-ref', agentId: 'k', parentSessionId: 's' },
    replyLine(1, use('a', 'Agent', { prompt: 'Look' }), {}, side),
    userLine(2, [...output('a', 'Fork started'), words('You are a fork')], side),
    replyLine(3, use('b', 'Read', {}), {}, side),
    userLine(4, output('b', 'ok'), side),
  ]);
  expect(story(events).filter((line) => line.includes('tool_'))).toEqual(['>2 tool_invoked Read {} = ok']);
});

test('a message of an unknown type is reported', async () => {
  const { skips } = await read([userLine(1, 'Go', { type: 'User' }), replyLine(2, words('Done'))]);
  expect(skips).toEqual([{ line: 1, reason: 'a message whose type is neither user nor assistant' }]);
});

describe('what changes the price', () => {
  const usage = {
    cache_creation_input_tokens: 50,
    cache_creation: { ephemeral_5m_input_tokens: 20, ephemeral_1h_input_tokens: 30 },
    speed: 'fast',
    inference_geo: 'us',
    server_tool_use: { web_search_requests: 2 },
    iterations: [{ type: 'advisor_message', model: 'claude-opus-4-7', input_tokens: 800, output_tokens: 40 }],
  };
  const lines = [
    userLine(1, 'Go'),
    replyLine(2, words('Done'), usage, { requestedModel: 'us.anthropic.claude-sonnet-4-6' }),
  ];
  const EXPECTED = [
    {
      model: 'us.anthropic.claude-sonnet-4-6',
      prompt_tokens: 150,
      cache_write_1h_tokens: 30,
      service_tier: 'fast',
      inference_geo: 'us',
      web_search_requests: 2,
    },
    { model: 'claude-opus-4-7', prompt_tokens: 800, completion_tokens: 40 },
  ];

  test.for(['events', 'jsonl-log', 'atif'])('is read, and comes back from %s', async (format) => {
    const { events } = await read(await written((await read(lines)).events, format));
    expect(events.filter(({ type }) => type === 'llm_called')).toMatchObject(EXPECTED);
  });
});
