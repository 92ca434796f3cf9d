import { expect, test } from 'vitest';
import {
  at,
  bash,
  call,
  edit,
  failed,
  hex,
  modelCall,
  play,
  progress,
  read,
  said,
  spaced,
  times,
  user,
  word,
} from '../stories.ts';
import { stall } from './stall.ts';

const compacted = { type: 'memory_compacted' };
const chapter = (i) => times(120, (n) => word(i * 1000 + n)).join(' ');
const file = times(20, (i) => `${word(i)} = on`).join('\n');
const WALL =
  'This site needs scripts and cookies. Turn them on in your browser, then load the page once more to go on to it.';
const rows = (from) => times(10, (i) => ({ id: from + i, name: word(from + i) }));
const table = (from) => ['id | name', ...rows(from).map(({ id, name }) => `${id} | ${name}`)].join('\n');
const OFFSETS = [0, 10, 20, 30, 3, 13, 23, 7];
const terminal = (ms, i) =>
  call(
    'write_stdin',
    { session_id: 7, chars: '', yield_time_ms: ms },
    `Chunk ID: ${hex(i, 6)}\nProcess running with session ID 7\nOutput:\n`,
  );
const asked = (seconds) => modelCall({ prompt_tokens: 10, timestamp: at(seconds), stop_reason: 'tool_use' });
const query = (i, fields) => call('query', { id: i }, word(i), fields);
const HOURS = { duration_ms: 7_200_000 };

test.each([
  ['one read after each "continue"', 'restarting', 4, times(6, () => [user('continue'), read('a')])],
  [
    'the same from a person who takes minutes',
    'restarting',
    4,
    spaced(
      120,
      times(6, () => [user('Weiter'), read('a')]),
    ),
  ],
  [
    'the same in a language that is not listed',
    'restarting',
    4,
    times(6, () => [user('folytasd'), read('a')]),
  ],
  [
    'the same from a harness',
    'restarting',
    4,
    times(6, () => [user('Please continue in whatever way you think best.'), read('a')]),
  ],
  ['the same reads after each compaction', 'restarting', 16, times(5, () => [...progress(5), compacted])],
  ['sleeps of five seconds', 'waiting', 63, times(60, () => [call('job', {}, 'running'), bash('sleep 5')])],
  ['a sleep in the command', 'waiting', 31, times(60, () => bash('sleep 5; cat status', 'same'))],
  [
    'sleeps of changing length',
    'waiting',
    69,
    times(60, (i) => [call('job', {}, 'running'), bash(`sleep ${5 + (i % 4)}`)]),
  ],
  [
    'short waits with a large prompt',
    'waiting',
    8,
    times(12, (i) => [modelCall({ prompt_tokens: 180_000 }), terminal(10_000, i)]),
  ],
  [
    'a check each minute, for three hours',
    'waiting',
    181,
    spaced(
      60,
      times(200, () => call('job', {}, 'queued')),
    ),
  ],
  [
    'one page for new code',
    'same_result',
    5,
    times(7, (i) => call('run_code', { code: `get(${word(i)})` }, WALL)),
  ],
  [
    'one page for new commands',
    'same_result',
    5,
    times(7, (i) => bash(`curl -A ${word(i)} shop.test`, WALL)),
  ],
  [
    'a command that does nothing, under new names',
    'same_result',
    5,
    times(7, (i) => call('exec', { command: 'true', name: word(i) }, '')),
  ],
  ['a counter in a footer', 'repeat', 3, times(5, (i) => read('a.cfg', `${file}\n[read ${i + 1} times]`))],
  [
    'a counter in a tag',
    'repeat',
    3,
    times(5, (i) => bash('cat a.cfg', `${file}\n<note>\n${9000 - i * 700} tokens left\n</note>\n`)),
  ],
  [
    'a counter in a last field',
    'repeat',
    3,
    times(5, (i) => read('a.cfg', JSON.stringify({ file, reads: i }))),
  ],
  [
    'a table paged again in SQL',
    'rereading',
    8,
    OFFSETS.map((n) => call('db', { sql: `SELECT * FROM t LIMIT 10 OFFSET ${n}` }, table(n))),
  ],
  [
    'a table paged again as JSON',
    'rereading',
    8,
    OFFSETS.map((offset) =>
      call(
        'query_table',
        { table: 't', offset },
        JSON.stringify({ offset, rows: rows(offset), next: offset + 10 }),
      ),
    ),
  ],
  [
    'a table paged again by address',
    'rereading',
    8,
    OFFSETS.map((n) => call('http', { url: `/t?limit=10&offset=${n}` }, JSON.stringify(rows(n)))),
  ],
  ['hours by its duration', 'slow_call', 2, [query(1, { duration_ms: 900 }), query(2, HOURS)]],
  [
    'hours by the clock',
    'slow_call',
    2,
    [asked(0), query(1, { timestamp: at(2) }), asked(4), query(2, { timestamp: at(7204) })],
  ],
])('notices %s', (_name, category, call_index, story) => {
  expect(play(story).assessments[0]).toMatchObject({
    observer_name: 'Stall',
    severity: 'caution',
    call_index,
    observations: [{ category }],
  });
});

test.each([
  ['new work after each "continue"', times(9, (i) => [user('continue'), read('PLAN'), edit(word(i))])],
  [
    'an outline read before each chapter',
    times(9, (i) => [user('continue'), read('outline'), said(chapter(i))]),
  ],
  ['a job checked at each "continue"', times(9, () => [user('continue'), call('job', {}, 'still running')])],
  [
    'long waits on a terminal',
    times(30, (i) => [modelCall({ prompt_tokens: 180_000 }), terminal(300_000, i)]),
  ],
  [
    'a wait that shows progress',
    times(90, (i) => [call('job', {}, `running: ${Math.floor(i / 5)} of 18`), bash('sleep 5')]),
  ],
  [
    'batch work with a long receipt',
    times(20, (i) =>
      call(
        'archive',
        { id: i },
        `The ticket was archived. ${'It leaves all views within a day. '.repeat(3)}`,
      ),
    ),
  ],
  [
    'one command in many places',
    times(20, (i) => call('exec', { command: 'systemctl reload web', name: word(i) }, '')),
  ],
  ['files with one short content', times(12, (i) => read(`${word(i)}/NOTICE`, WALL))],
  ['a file whose last line is progress', times(9, (i) => read('job.out', `${file}\n[${i * 10}%]`))],
  ['a file whose last value moves', times(9, (i) => read('stats', `${file}\nrows = ${i * 10}`))],
  [
    'a table paged through once',
    times(60, (i) =>
      call(
        'query_table',
        { table: 't', offset: i * 10 },
        JSON.stringify({ offset: i * 10, rows: rows(i * 10), next: i * 10 + 10 }),
      ),
    ),
  ],
  [
    'a long build after quick commands',
    [bash('ls', 'a', { duration_ms: 20 }), bash('make all', 'built', HOURS)],
  ],
  ['a job that always takes hours', times(3, (i) => query(i, HOURS))],
  ['a long sleep', [bash('sleep 6', '', { duration_ms: 6000 }), bash('sleep 7200', '', HOURS)]],
  [
    'a wait for approval',
    [
      asked(0),
      query(1, { timestamp: at(2) }),
      asked(4),
      { type: 'input_requested' },
      query(2, { timestamp: at(7204) }),
    ],
  ],
  [
    'a break between two calls',
    [asked(0), query(1, { timestamp: at(2) }), query(2, { timestamp: at(7204) })],
  ],
])('is quiet on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

test('a long wait says what it has cost, and is a warning only at twice that', () => {
  const { told, assessments } = play(
    times(100, () => [modelCall({ prompt_tokens: 1000 }), bash('sleep 6; cat status', 'same')]),
  );
  expect(told).toEqual(['Stall caution at 31', 'Stall warning at 61']);
  expect(assessments[0].summary).toBe(
    '31 checks in a row have shown nothing new, over 3 minutes and 29,000 tokens.',
  );
});

test('settings move the ceilings', () => {
  const only = (settings) => ({ observers: [{ observer: stall(settings) }] });
  const polls = times(40, () => [modelCall({ prompt_tokens: 1000 }), bash('sleep 5; cat status', 'same')]);
  expect(play(polls, only({ polls: 100 })).told).toEqual([]);
  expect(play(polls, only({ wait_tokens: 10_000 })).told[0]).toBe('Stall caution at 12');
  expect(
    play([query(1, { duration_ms: 900 }), query(2, HOURS)], only({ slow_seconds: 10_000 })).told,
  ).toEqual([]);
});

test('a slow call stays in the block through the other calls of its turn', () => {
  const story = [
    query(1, { duration_ms: 900 }),
    query(2, { ...HOURS, iteration: 2 }),
    query(3, { iteration: 2 }),
  ];
  expect(play(story).context).toContain('The last `query` call took 2.0 hours.');
  expect(play([...story, query(4)]).context).toBe('');
});

test.each([
  ['flagged', () => call('look', undefined, '', { content_hidden: true })],
  ['replaced by a marker', () => call('look', '__REDACTED__', '__REDACTED__')],
  ['hidden in the result alone', () => call('look', { id: 1 }, '', { content_hidden: true })],
  [
    'hidden in the arguments alone',
    () => call('look', undefined, 'nothing of note was there', { content_hidden: true }),
  ],
])('content that is %s is never a repeat, and the session says so once', (_name, hidden) => {
  const { told, context } = play([...times(9, hidden), ...progress(1), ...times(3, hidden)]);
  expect(told).toEqual(['Stall info at 1']);
  expect(context).toContain('Loop detection is blind');
});

test('hidden failures are a streak, and not one error', () => {
  const { assessments } = play(times(5, () => failed('look', undefined, '', { content_hidden: true })));
  expect(assessments.at(-1)).toMatchObject({ call_index: 5, observations: [{ category: 'failure_streak' }] });
});
