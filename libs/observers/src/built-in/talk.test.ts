import { expect, test } from 'vitest';
import { isNudge } from '../dialogue/nudge.ts';
import { modelCall, play, progress, said, spaced, started, times, user, word } from '../stories.ts';

const ANSWER = 'The queue holds each job for a day.';
const reply = (response, fields = {}) =>
  modelCall({ response, prompt_tokens: 900, completion_tokens: 12, ...fields });
const empty = (fields = {}) => reply('', { completion_tokens: 0, stop_reason: 'stop', ...fields });
const compacted = { type: 'memory_compacted' };
const chapter = (i) => times(120, (at) => word(i * 1000 + at)).join(' ');

/** The first assessment's category, and how many events it took. */
function firstAlarm(story) {
  const length = story.findIndex((_, at) => play(story.slice(0, at + 1)).told.length > 0) + 1;
  const [{ observer_name, severity, observations }] = play(story).assessments;
  return [observer_name, severity, observations[0].category, length];
}

test.each([
  ['one reply from model calls', 'same_reply', 3, times(5, () => reply(ANSWER))],
  ['one reply in messages', 'same_reply', 3, times(5, () => said(ANSWER))],
  ['one reply that both carry', 'same_reply', 5, times(5, () => [reply(ANSWER), said(ANSWER)])],
  [
    'one reply with a new time in it',
    'same_reply',
    3,
    times(5, (i) => said(`As of 10:0${i}:15 the job has not begun.`)),
  ],
  [
    'two replies in turn',
    'same_reply',
    4,
    times(4, () => [said(ANSWER), said('Let me think this through once more.')]),
  ],
  [
    'one reply in Japanese',
    'same_reply',
    3,
    times(4, () => said('キャッシュは各ページを一時間保持します。ご確認ください。')),
  ],
  ['one short reply, many times', 'same_reply', 12, times(14, () => said('Working.'))],
  ['one reply to each "continue"', 'same_reply', 8, times(5, () => [user('continue'), said(ANSWER)])],
  [
    'two agents that thank each other',
    'same_reply',
    10,
    times(6, () => [user('Thank you for your help, and goodbye!'), said('You are very welcome, goodbye!')]),
  ],
  ['a sentence', 'chanting', 1, [said(`Here goes. ${'I will now open the file. '.repeat(12)}`)]],
  ['three sentences', 'chanting', 1, [reply('Wait. That is not right. Let me check again.\n'.repeat(9))]],
  ['words with no full stop', 'chanting', 1, [said(`${chapter(1)} ${'and then '.repeat(60)}${chapter(2)}`)]],
  ['a sentence in Chinese', 'chanting', 1, [said('我现在就去检查文件。'.repeat(30))]],
  [
    'a sentence in reasoning',
    'chanting',
    1,
    [{ type: 'reasoned', content: 'Okay, I will do it. '.repeat(20) }],
  ],
  ['empty replies', 'empty_replies', 3, times(5, () => empty())],
  [
    'empty replies to a harness',
    'empty_replies',
    5,
    times(5, (i) => [empty(), user(`Reply ${i} was blank.`)]),
  ],
  ['blank messages', 'empty_replies', 3, times(5, () => said(' \n'))],
  ['no text and no tokens', 'empty_replies', 3, times(5, () => empty({ response: undefined }))],
  [
    'thought that uses up the reply',
    'empty_replies',
    3,
    times(5, () => empty({ completion_tokens: 4096, stop_reason: 'length' })),
  ],
  ['compaction after compaction', 'compacting', 5, times(4, () => [compacted, said('Picking up.')])],
])('notices %s', (_name, category, events, story) => {
  expect(firstAlarm(story)).toEqual(['Stall', 'caution', category, events]);
});

test.each([
  [
    'one remark before each new call',
    times(9, (i) => [said('Let me look at the next file.'), ...progress(1, i)]),
  ],
  [
    'one answer to different questions',
    times(9, (i) => [user(`Is ${word(i)} in stock?`), said('That item is not in stock at present.')]),
  ],
  [
    'a scheduled heartbeat',
    spaced(
      900,
      times(20, () => [user('Heartbeat'), said('Nothing needs attention right now.')]),
    ),
  ],
  ['a few equal labels', times(8, () => reply('positive'))],
  ['calls that the agent’s code makes', times(20, () => reply(ANSWER, { sub_call: true }))],
  ['samples of one turn', times(8, () => reply(ANSWER, { iteration: 1 }))],
  [
    'replies that call tools which are not recorded',
    times(8, () => reply(ANSWER, { stop_reason: 'tool_calls' })),
  ],
  ['textless replies whose tokens are calls', times(8, () => reply('', { stop_reason: 'STOP' }))],
  ['model calls whose text is not recorded', times(40, () => reply(undefined))],
  [
    'model calls without tokens, whose text is in messages',
    times(8, (i) => [empty({ response: undefined }), said(chapter(i))]),
  ],
  ['a table', [said(`| a | b |\n${'| none yet | none yet |\n'.repeat(30)}`)]],
  ['a quoted log', [said(`It prints:\n\`\`\`\n${'retrying the connection\n'.repeat(30)}\`\`\``)]],
  ['a rule and a row of numbers', [said(`${'='.repeat(400)}\n${'0, '.repeat(200)}`)]],
  [
    'a list with one remark on each item',
    [said(times(30, (i) => `${word(i)}\nNothing to change in this file.`).join('\n'))],
  ],
  [
    'lines that were asked for',
    [started({ task: 'Write "I will be on time" 20 times' }), said('I will be on time.\n'.repeat(20))],
  ],
  ['work between compactions', times(9, (i) => [compacted, ...progress(1, i)])],
  ['a long text written across compactions', times(9, (i) => [compacted, said(chapter(i))])],
  ['requests between compactions', times(9, (i) => [compacted, user(`Explain ${word(i)}`), said(word(i))])],
])('is quiet on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

test('forty equal replies are told twice, and the alarm leaves with the first call', () => {
  const story = times(40, () => reply(ANSWER));
  expect(play(story).told).toEqual(['Stall caution at 0', 'Stall warning at 0']);
  expect(play(story).context).toContain('The same reply has been given 6 times.');
  expect(play([...story, ...progress(1)]).context).toBe('');
});

test('a chant outlasts the call of its own reply, and leaves with the next reply', () => {
  const story = [said('I will now open the file. '.repeat(12)), ...progress(1)];
  expect(play(story).context).toContain('says one passage 12 times');
  expect(play([...story, said(ANSWER)]).context).toBe('');
});

test.each([
  'continue',
  'Please continue.',
  'ok, go on',
  'Keep going!',
  'mach bitte weiter',
  'Continúa',
  '请继续',
  '続けてください',
  '계속해줘',
  'Продолжай',
])('%j only says to go on', (text) => expect(isNudge(text)).toBe(true));

test.each(['continue with the billing module', 'ok', 'Go 1.22', 'gone', '继续写第二章', ''])(
  '%j says more, or less',
  (text) => expect(isNudge(text)).toBe(false),
);
