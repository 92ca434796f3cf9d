import { expect, test } from 'vitest';
import { expectLinearInText } from '../../../events/test/work.ts';
import { failuresOf, lessonFor, lessonsIn, toCall } from './lessons.fixture.ts';
import { stepsText } from './steps-text.ts';

const ok = (command, output = '') => toCall({ name: 'bash', params: { command }, output });
const bad = (command, output) => toCall({ name: 'bash', params: { command }, output, success: false });
const tool = (name, params, output) => toCall({ name, params, output, success: !output.startsWith('Error') });
const runsOf = (names, story, fields = {}) =>
  names.map((name, at) => ({ session_id: `run-${name}-${at}`, task: name, calls: story(name), ...fields }));
// A wrong turn in a story teaches a lesson of its own.
const learn = (runs, options) =>
  lessonsIn(failuresOf(runs), options).filter(({ error }) => !error.includes('distribution'));
function told(runs, call) {
  const lesson = lessonFor(learn(runs), call);
  return lesson && stepsText(lesson.steps);
}

const noYaml = (name) => bad(`python ${name}.py`, "ModuleNotFoundError: No module named 'yaml'");
const installs = (name) => [
  noYaml(name),
  ok('ls', 'README.md'),
  bad('pip install yaml', 'ERROR: No matching distribution found for yaml'),
  ok('pip install --upgrade pip'),
  noYaml(name),
  ok('git status', 'clean'),
  ok('pip install pyyaml', 'Successfully installed'),
  ok(`python ${name}.py`, 'done'),
];

test('the step that mattered is kept, and not those that failed or had no bearing', () => {
  expect(told(runsOf(['a', 'b'], installs), { ...noYaml('c'), text: 'make docs' })).toBe(
    'bash: pip install pyyaml',
  );
  expect(learn(runsOf(['a', 'b', 'b'], installs))).toMatchObject([
    { worked: 3, tasks: 2, failed: 0, session_ids: ['run-a-0', 'run-b-1'] },
  ]);
});

test('it needs two tasks, unless the setting says otherwise, and is not for another module', () => {
  expect(learn(runsOf(['a', 'a', 'a'], installs))).toEqual([]);
  expect(learn(runsOf(['a'], installs), { minTasks: 1 })).toHaveLength(1);
  expect(
    told(runsOf(['a', 'b'], installs), bad('python c.py', "ModuleNotFoundError: No module named 'lxml'")),
  ).toBeUndefined();
});

test('a changed command comes with the look-up that led to it, and without the file of either run', () => {
  const story = (name) => [
    bad(`python -m pytest tests/${name}.py`, '/usr/bin/python: No module named pytest'),
    ok('cat README.md', 'A shop.'),
    ok('ls bin', 'setup\ntest'),
    ok(`bin/test tests/${name}.py`, '3 passed'),
  ];
  expect(told(runsOf(['cart', 'search'], story), story('login')[0])).toBe(
    'bash: ls bin\n→ setup\n  test\nbash: bin/test …\n(with bin/test in place of pytest)',
  );
});

test.each([
  [
    'a flag',
    (name) => [
      bad(`npm install ${name}`, 'npm error code ERESOLVE'),
      ok(`npm install ${name} --legacy-peer-deps`),
    ],
    /with --legacy-peer-deps/,
  ],
  [
    'a word too many',
    (name) => [bad(`sudo make ${name}`, 'sudo: command not found'), ok(`make ${name}`)],
    /without sudo/,
  ],
  [
    'a step on the same path',
    (name) => [
      bad(`./${name}.sh`, `./${name}.sh: Permission denied`),
      ok(`chmod +x ${name}.sh`),
      ok(`./${name}.sh`),
    ],
    /^bash: chmod \+x …$/,
  ],
  [
    'two steps in order',
    (name) => [
      bad(`pytest ${name}`, 'psql: connection refused'),
      ok('docker start db'),
      ok('make migrate'),
      ok(`pytest ${name}`),
    ],
    /^bash: docker start db\nbash: make migrate$/,
  ],
  [
    "an argument's value",
    (name) => [
      tool('pay', { item: name, currency: 'usd' }, 'Error: unknown currency'),
      tool('pay', { item: name, currency: 'USD' }, 'paid'),
    ],
    /"item":"…","currency":"USD"/,
  ],
])('it learns %s', (_name, story, steps) => {
  expect(told(runsOf(['alpha', 'beta'], story), story('gamma')[0])).toMatch(steps);
});

test.each([
  [
    'the error is general',
    (name) => [bad(`pytest ${name}`, 'AssertionError'), ok('make clean'), ok(`pytest ${name}`)],
  ],
  [
    'the step is a plan in its own words',
    (name) => [
      noYaml(name),
      tool(
        'plan',
        { text: `I will now change ${name} so that it reads its settings in some other way` },
        'ok',
      ),
      ok(`python ${name}.py`),
    ],
  ],
  ['nothing was done', (name) => [noYaml(name), ok(`python ${name}.py`)]],
  ['the call never works', (name) => [noYaml(name), ok('pip install pyyaml'), noYaml(name)]],
  [
    'each run mends its own code',
    (name) => [
      noYaml(name),
      tool('edit', { path: `${name}.py`, content: `import ${name}` }, 'ok'),
      ok(`python ${name}.py`),
    ],
  ],
])('there is no lesson when %s', (_name, story) => {
  expect(learn(runsOf(['alpha', 'beta', 'gamma'], story))).toEqual([]);
});

test('steps that fail more often than they work make no lesson', () => {
  const inVain = (name) => [noYaml(name), ok('pip install pyyaml'), noYaml(name)];
  expect(learn([...runsOf(['c'], inVain), ...runsOf(['a', 'b'], installs)])).toMatchObject([
    { worked: 2, failed: 1 },
  ]);
  expect(learn([...runsOf(['c', 'd', 'e'], inVain), ...runsOf(['a', 'b'], installs)])).toEqual([]);
});

test("an error with an answer for each table gets its own table's, whichever column is missing", () => {
  const sql = (query, output) => tool('sql', { query }, output);
  const story = (table, column) => (guess) => [
    sql(`SELECT ${guess} FROM ${table}`, `Error: no such column: ${guess}`),
    sql(`DESCRIBE ${table}`, `id, ${column}`),
    sql(`SELECT ${column} FROM ${table}`, `rows of ${guess}`),
  ];
  const runs = [
    ...runsOf(['label', 'caption'], story('songs', 'title')),
    ...runsOf(['who', 'person'], story('singers', 'full_name')),
  ];
  expect(told(runs, story('singers')('nick')[0])).toBe('sql: DESCRIBE singers\n→ id, full_name');
  expect(told(runs, story('albums')('nick')[0])).not.toMatch(/title|full_name/);
});

test('a look-up stays a lesson when the runs that are shown it no longer need to look', () => {
  const sql = (query, output) => tool('sql', { query }, output);
  const story = (guess) => [
    sql(`SELECT ${guess} FROM songs`, `Error: no such column: ${guess}`),
    sql('DESCRIBE songs', 'id, title'),
    sql('SELECT title FROM songs', 'rows'),
  ];
  const history = runsOf(['label', 'caption'], story);
  const [{ id }] = learn(history);
  const taught = runsOf(
    [...'abcdefghij'].map((letter) => `name_${letter}`),
    (guess) => story(guess).toSpliced(1, 1),
    { lesson_id: id },
  );
  expect(learn([...taught, ...history])).toMatchObject([{ id, helped: 10, call_changed: true }]);
});

const findsByName = ({ first, mail, zip }) => [
  tool('find_user_by_email', { email: mail }, `Error: user ${first} not found`),
  tool('find_user_by_name', { name: first, zip, country: 'Peru' }, `${first.toLowerCase()}_${zip}`),
];
const ONE = { first: 'Oriel', mail: 'oriel@example.com', zip: '15001' };
const OTHER = { first: 'Basil', mail: 'basil@example.com', zip: '20002' };

test('values that differ between customers are left out, and one that they share stays', () => {
  const lessons = learn([
    ...runsOf(['a'], () => findsByName(ONE)),
    ...runsOf(['b'], () => findsByName(OTHER)),
  ]);
  expect(lessons[0].steps[0].text).toBe('{"name":"…","zip":"…","country":"Peru"}');
  expect(JSON.stringify(lessons)).not.toMatch(/oriel|basil|15001|20002/i);
});

test('two tasks about one customer agree on no value', () => {
  const pays = tool('pay', { name: 'Oriel', zip: '15001' }, 'Error: Oriel owes 375 and is not verified');
  const verifies = () => [
    pays,
    tool('verify', { name: 'Oriel', city: 'Lima' }, 'ok'),
    { ...pays, failed: false, error: undefined },
  ];
  const [{ error_words, ...lesson }] = learn(runsOf(['a', 'b'], verifies));
  expect(lesson).toMatchObject({
    error: 'Error: … owes … and is not verified',
    steps: [{ text: '{"name":"…","city":"…"}' }],
    call_words: [],
  });
  expect(learn(runsOf(['a', 'b'], () => findsByName(ONE)))).toEqual([]);
  const typo = () => [
    tool('find', { name: 'Orel', zip: '15001' }, 'Error: no such user'),
    tool('find', { name: 'Oriel', zip: '15001' }, 'ok'),
  ];
  expect(learn(runsOf(['a', 'b'], typo))).toEqual([]);
});

test('a lesson is scored by its uses, and retired when it does not help', () => {
  const history = runsOf(['a', 'b'], installs);
  const [{ id }] = learn(history);
  const uses = (names, story) => runsOf(names, story, { lesson_id: id });
  const stuck = (name) => [noYaml(name), noYaml(name)];
  const movesOn = (name) => [noYaml(name), ok('ls')];
  expect(learn([...uses(['c', 'd'], stuck), ...uses(['e'], movesOn), ...history])).toMatchObject([
    { helped: 0, missed: 2, retired: false },
  ]);
  expect(
    learn([
      ...uses(['c', 'd', 'e'], stuck),
      ...uses(['f', 'g'], (name) => installs(name).toSpliced(1, 4)),
      ...history,
    ]),
  ).toMatchObject([{ id, helped: 2, missed: 3, retired: false }]);
  const lessons = learn([...uses(['c', 'd', 'e'], stuck), ...history]);
  expect(lessons).toMatchObject([{ missed: 3, retired: true }]);
  expect(lessonFor(lessons, noYaml('z'))).toBeUndefined();
});

test('a deleted lesson does not come back under the name of another of its steps', () => {
  const story = (name) => [
    bad(`pytest ${name}`, 'psql: connection refused'),
    ok('docker start db'),
    ok('make migrate'),
    ok(`pytest ${name}`),
  ];
  const [{ id }] = learn(runsOf(['a', 'b'], story));
  expect(learn(runsOf(['a', 'b', 'c'], story), { deleted: new Set([id]) })).toEqual([]);
});

test("learning takes linear work in a call's text and output", () => {
  const story = (text) => (name) => [
    bad(`run ${name} ${text}`, `Error: no ${text}`),
    ok('ls', `fix ${text}`),
    ok(`fix ${name} ${text}`, text),
  ];
  expectLinearInText(
    ['a', '1', '@', '.', '"', "'", ' ', '\n', '-', '\\', '…'],
    (text) => learn(runsOf(['a', 'b'], story(text))),
    { size: 5000, runs: 8 },
  );
});
