import { expect, test } from 'vitest';
import { expectLinear, expectLinearInText, repeated } from '../../events/test/work.ts';
import { inScope } from './built-in/scope.ts';
import { createFold } from './fold.ts';
import { renderContext } from './render.ts';
import { bash, call, edit, failed, said, started, times, toEvents, user } from './stories.ts';

const fold = createFold();

function foldAll(events) {
  let state = fold.initial({ project: 'default', session_id: 's1' });
  for (const event of events) {
    const step = fold.step(state, event);
    if (step.failures.length > 0) throw new Error(step.failures[0].message);
    state = step.state;
  }
  return renderContext(state);
}

const TASK = started({ task: 'Fix parse_date in src/dates/parse.py' });
const PIECES = [
  ...[
    '"',
    "'",
    '`',
    '\\',
    '\\n',
    '\n',
    ' ',
    ',',
    ':',
    '/',
    '.',
    '-',
    '_',
    '{',
    '[',
    '>',
    ';',
    'a',
    'A',
    '1',
    '日',
    '「',
  ],
  ...['Error: ', 'all ', 'src/a.py', '/tmp', '12:30:05', '1m', 'id=', '# ', '+++ b/', 'rm a.b', 'nonce'],
  ...[
    'tests ',
    'make ',
    'do not ',
    'no ',
    'fixed ',
    's/',
    '],',
    'limit 1',
    'go ',
    'say it again. ',
    '<<<<<<< SEARCH\n',
  ],
  ...['## Trajectory Assessment', '### Stall [info]', '**a**:', '```'],
];

// Most rules read only the first thousand characters or so, and the sizes lie beyond that.
test.each([
  ['a result', (text) => [TASK, ...times(3, () => failed('run', { a: 1 }, text))]],
  ['a command', (text) => [TASK, ...times(3, () => bash(text))]],
  [
    'a key and a path',
    (text) => [TASK, call('edit', { [text]: 1, path: text }, 'ok'), call('patch', text, 'ok')],
  ],
  [
    'a reply',
    (text) => [TASK, bash('pytest', '1 failed'), said(text), { type: 'child_spawned', task: text }],
  ],
  [
    'a page and a file',
    (text) => [TASK, call('rows', { offset: 5 }, `[${text}`), call('read', { path: 'a' }, `{${text}`)],
  ],
  [
    'a change to a test',
    (text) => [
      TASK,
      bash('pytest', '1 failed'),
      edit('tests/test_a.py', text, text),
      bash(`sed -i ${text} tests/a.py`),
    ],
  ],
  ['a request', (text) => [TASK, user(`src/a.py ${text}`), edit('docs/b.md')]],
])('folding %s takes linear work', (_name, story) => {
  expectLinearInText(PIECES, (text) => foldAll(toEvents(story(text))), { size: 1500, runs: 12 });
});

test('a long command that changes many files is not read again for each', () => {
  const make = (size) => {
    const writes = times(size / 1000, (at) => `>${at}.a`).join(' ');
    return toEvents([TASK, call('bash', { command: `x ${writes}`, stdin: repeated('a', size) }, '')]);
  };
  expectLinear(make, foldAll, 20_000);
});

test.each([
  [
    'double stars',
    (size) => [repeated('a/', size), `/${repeated('**/', size / 2)}${repeated('a/', size / 2)}b`],
  ],
  ['choices', (size) => [repeated('a', size), `{${repeated(',', size / 2)}}*${repeated('a', size / 2)}b`]],
])('a scope with many %s takes linear work', (_name, make) => {
  expect(inScope(make(50)[0], [make(50)[1]])).toBe(false);
  expectLinear(make, ([path, entry]) => inScope(path, [entry]), 50);
});
