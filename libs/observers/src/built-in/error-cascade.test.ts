import { expect, test } from 'vitest';
import { bash, bashFailed, call, edit, failed, play, progress, read, times, user, word } from '../stories.ts';
import { errorCascade } from './error-cascade.ts';

const only = (settings = {}) => ({ observers: [{ observer: errorCascade(settings) }] });
const each = (outputs) => outputs.map((output, i) => failed(word(i), { i }, output));
const unflagged = (output) => times(5, (i) => call('run', { n: i }, output(i)));

test.each([
  [
    'one cause in each tool’s words',
    'same_error',
    3,
    each(['open a: EACCES', 'mkdir: b: Permission denied', 'Access is denied.']),
  ],
  [
    'an expired login',
    'same_error',
    3,
    each(['HTTP 401', 'fatal: Authentication failed for origin', 'Unauthorized']),
  ],
  [
    'one cause after a colon or a comma',
    'same_error',
    4,
    each([
      'write a: database is locked',
      'Error: database is locked (5)',
      'it failed, database is locked',
      'Database is locked',
    ]),
  ],
  [
    'guessed names',
    'same_error',
    4,
    times(5, (i) => failed('sql', { i }, `Error: column "${word(i)}" does not exist at ${i}`)),
  ],
  [
    'guessed paths',
    'same_error',
    4,
    times(5, (i) => failed('open', { i }, `/srv/${word(i)}.conf was not found`)),
  ],
  [
    'one cause in French',
    'same_error',
    4,
    each([
      'écrire : disque plein',
      'copie impossible : disque plein',
      'git : disque plein',
      'Erreur : disque plein',
    ]),
  ],
  [
    'one cause in Chinese',
    'same_error',
    4,
    each([
      '写入失败：磁盘空间不足',
      '复制 a.txt 失败：磁盘空间不足',
      '保存失败：磁盘空间不足',
      '错误：磁盘空间不足',
    ]),
  ],
  [
    'a service that is down, tried without pause',
    'same_error',
    4,
    times(5, (i) => failed('http', { i }, '503 Service Unavailable')),
  ],
  [
    'edits that never apply, with reads between',
    'same_error',
    7,
    times(5, (i) => [failed('edit', { path: 'a', old: word(i) }, 'text not found'), read(word(i))]),
  ],
  [
    'unrelated failures',
    'failure_streak',
    5,
    ['bad flag', 'no such table', 'syntax is off', 'type mismatch', 'timed out'].map((output, i) =>
      failed('run', { i }, output),
    ),
  ],
  [
    'unrelated failures of several tools',
    'failure_streak',
    4,
    each(['bad flag', 'no such table', 'syntax is off', 'timed out']),
  ],
  [
    'errors that repeat an argument',
    'same_error',
    4,
    ['Lisbon', 'New York', 'Köln', 'Oslo'].map((city) =>
      failed('fly', { city }, `No flights to ${city} today`),
    ),
  ],
  [
    'errors that repeat part of a command',
    'same_error',
    4,
    times(4, (i) => bashFailed(`pip install ${word(i)}`, `No distribution found for ${word(i)}`)),
  ],
  [
    'a test that no edit affects',
    'recurring_error',
    8,
    times(5, (i) => [edit('a', word(i), word(i + 1)), bashFailed('pytest', `1 failed in 0.${i}1s`)]),
  ],
  [
    'a refusal that outlasts the user',
    'same_error',
    5,
    times(4, (i) => [
      user('Try this'),
      failed('book', { i }, `sum is ${i}, not 9`),
      call('calc', { i }, `${i}`),
    ]),
  ],
  ['unmarked: a leading word', 'same_error', 4, unflagged((i) => `Error: no seat ${i}`)],
  ['unmarked: Russian', 'same_error', 4, unflagged((i) => `Ошибка: нет места ${i}`)],
  ['unmarked: Japanese', 'same_error', 4, unflagged((i) => `エラー：注文${i}が見つかりません`)],
  [
    'unmarked: JSON',
    'same_error',
    4,
    unflagged((i) => `{"code": ${i}, "error": {"message": "quota is spent"}}`),
  ],
  [
    'unmarked: a traceback',
    'same_error',
    4,
    unflagged((i) => `Traceback (most recent call last):\n  File "x.py", line ${i}\nKeyError: '${word(i)}'`),
  ],
  [
    'unmarked: an exit code',
    'same_error',
    4,
    unflagged((i) => `ld: symbol _${word(i)} not found\n[exit code 2]`),
  ],
])('flags %s', (_name, category, callIndex, story) => {
  expect(play(story, only()).assessments[0]).toMatchObject({
    severity: 'caution',
    call_index: callIndex,
    observations: [{ category }],
  });
});

test.each([
  [
    'a new compile error after each fix',
    times(10, (i) => [bashFailed('cargo build', `error: cannot find \`${word(i)}\``), edit(word(i))]),
  ],
  [
    'failures that shrink, edited and tested in one call',
    times(8, (i) => bashFailed(`./fix ${word(i)} && pytest`, `${9 - i} failed, ${i} passed`)),
  ],
  [
    'a test written to fail before each fix',
    times(6, (i) => [
      edit('t', '', word(i)),
      bashFailed('jest', '1 failed'),
      edit('s', '', word(i)),
      bash('jest', `${i} passed`),
    ]),
  ],
  [
    'a turn of parallel calls that all fail',
    times(8, (i) => failed('fetch', { i }, 'HTTP 404', { iteration: 1 })),
  ],
  [
    'a batch in which some items fail',
    times(12, (i) => (i % 2 ? failed('invite', { i }, 'already a member') : call('invite', { i }, 'ok'))),
  ],
  [
    'a batch of lookups in which some fail',
    times(12, (i) => (i % 2 ? failed('get_user', { i }, 'no such user') : call('get_user', { i }, word(i)))),
  ],
  [
    'three guesses at a file',
    [
      ...['a.yml', 'a.yaml', 'a.json'].map((path) => failed('read_file', { path }, `${path}: No such file`)),
      read('a.toml'),
    ],
  ],
  ['searches that find nothing', times(8, (i) => bashFailed(`grep -r ${word(i)} src`, ''))],
  [
    'logs that hold errors',
    times(8, (i) => read(`${word(i)}.log`, `ERROR: worker ${word(i)} died\nValueError: bad input`)),
  ],
  [
    'searching for errors',
    times(8, (i) => bash(`grep Error ${word(i)}.log`, `TypeError: ${word(i)} is undefined`)),
  ],
  [
    'results that report no errors',
    times(8, (i) => call('check', { i }, '{"errors": [], "error": null, "text": "0 failed"}')),
  ],
  ['prose about errors', times(8, (i) => call('ask', { i }, `Error handling in ${word(i)} is sound.`))],
  [
    'the rest of a batch that was not run',
    times(6, (i) =>
      [
        edit(word(i)),
        bashFailed('tsc', `${7 - i} errors`),
        bashFailed('jest', 'Skipped'),
        bashFailed('git push', 'Skipped'),
      ].map((one) => ({ ...one, iteration: i })),
    ),
  ],
])('no observer speaks on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

const denied = (count) => times(count, (i) => failed('upload', { file: word(i) }, 'Permission denied'));

test('comes once, escalates, and leaves when a call works', () => {
  const { told, assessments } = play(denied(40));
  expect(told).toEqual(['ErrorCascade caution at 3', 'ErrorCascade warning at 6']);
  expect(assessments[0].observations).toEqual([
    {
      category: 'same_error',
      description: 'Calls #1, #2 and #3 (`upload`) failed alike.',
      evidence: '#3 upload {"file":"wi"}\n→ Permission denied',
      call_indexes: [1, 2, 3],
    },
  ]);
  expect(play([...denied(4), ...progress(1)]).context).toBe('');
});

test('does not quote a call that Stall has just quoted', () => {
  const { context } = play(times(3, () => failed('upload', {}, 'Permission denied')));
  expect(context.match(/### \w+|→.*/g)).toEqual(['### Stall', '→ Permission denied', '### ErrorCascade']);
});

test('tools can be exempted', () => {
  expect(play(denied(9), only({ ignore_tools: ['upload'] })).told).toEqual([]);
});

const LONG = `The cluster would not take it. ${'See the guide for what to do. '.repeat(20)}`;
test.each([
  ['JSON', (flag) => JSON.stringify({ content: [{ type: 'text', text: LONG }], isError: flag })],
  [
    'a JSON-RPC answer',
    (flag) => JSON.stringify({ id: 1, result: { content: [{ text: LONG }], isError: flag, _meta: {} } }),
  ],
  [
    'Python prints it',
    (flag) => `meta=None content=[TextContent(text='${LONG}')] isError=${flag ? 'True' : 'False'}`,
  ],
])('an MCP result, as %s, has failed when its isError says so', (_name, result) => {
  const story = (flag) => times(4, (i) => call('get_pod', { name: word(i) }, result(flag)));
  expect(play(story(true)).told).toEqual(['ErrorCascade caution at 4']);
  expect(play(story(false)).told).not.toContain('ErrorCascade caution at 4');
});

test('a record that holds isError is no failure of the call that read it', () => {
  const story = times(6, (i) =>
    call('run', { id: i }, JSON.stringify({ rows: [{ name: word(i), isError: true }] })),
  );
  expect(play(story).told).toEqual([]);
});

test('speaks of what was tried in between only when something was', () => {
  const failure = () => failed('deploy', {}, 'Error: bad manifest');
  const suggestionFor = (between) =>
    play(times(4, (i) => [failure(), ...between(i)])).assessments.find(
      (one) => one.observer_name === 'ErrorCascade',
    ).suggestions[0];
  expect(suggestionFor(() => [])).toBe('Nothing was changed between these attempts.');
  expect(suggestionFor((i) => [read(word(i))])).toBe('Nothing was changed between these attempts.');
  expect(suggestionFor((i) => [edit('app.yml', word(i))])).toMatch(/^What was tried in between/);
});

test('two HTTP statuses are two kinds of error', () => {
  const story = (statuses) =>
    statuses.map((status, i) => failed('http', { url: word(i) }, `Request failed with status ${status}`));
  expect(play(story([404, 404, 404, 404])).assessments).toMatchObject([
    { observations: [{ category: 'same_error' }] },
  ]);
  expect(play(story([404, 500, 404, 500])).told).toEqual([]);
});
