import { expect, test } from 'vitest';
import {
  bash,
  bashFailed,
  call,
  edit,
  play,
  progress,
  read,
  started,
  times,
  user,
  word,
} from '../stories.ts';
import { inScope } from './scope.ts';

const task = started({ task: 'Fix the overflow in engine/physics/collide.cpp.' });
const FAR = ['ui/menu.cpp', 'audio/mixer.cpp', 'net/lobby.cpp', 'tools/pack.py', 'ci/build.yml'];
const wander = (change = edit) => FAR.map((path) => change(path));

test.each([
  ['edits', [task, ...wander()]],
  [
    'absolute paths',
    [
      started({ task: 'Fix /home/dev/game/engine/collide.cpp' }),
      ...wander((path) => edit(`/home/dev/game/${path}`)),
    ],
  ],
  [
    'Windows paths',
    [
      started({ task: 'Fix engine\\physics\\collide.cpp' }),
      ...wander((path) => edit(path.replace('/', '\\'))),
    ],
  ],
  ['sed', [task, ...wander((path) => bash(`cd . && sed -i 's/a/b/' ${path}`))]],
  [
    'here-documents',
    [task, ...wander((path) => bash(`cat <<'EOF' > ${path}\nx > engine/physics/y.cpp\nEOF`))],
  ],
  [
    'patches',
    [
      task,
      ...wander((path) =>
        call('apply_patch', { input: `*** Begin Patch\n*** Update File: ${path}\n+x` }, 'Done'),
      ),
    ],
  ],
  [
    'an editor with many uses',
    [
      task,
      ...wander((path) => call('str_replace_editor', { command: 'create', path, file_text: 'x' }, 'ok')),
    ],
  ],
  ['a tool with a foreign name', [task, ...wander((path) => call('escribir', { path, content: 'x' }, 'ok'))]],
  [
    'a task in Japanese',
    [started({ task: 'engine/collide.cppのオーバーフローを直してください。' }), ...wander()],
  ],
  ['a task in Russian', [started({ task: 'Исправь опечатку в книга/глава.tex' }), ...wander()]],
  ['a task given as a message', [user('Please tidy the folder engine/physics/ a bit'), ...wander()]],
  [
    'modules below a source root',
    [started({ task: 'Fix src/collide.cpp' }), ...wander((path) => edit(`src/${path}`))],
  ],
  ['a user who only says to go on', [task, user('ok, go on'), ...wander()]],
  [
    'siblings under one src',
    [started({ task: 'Fix src/physics/collide.cpp' }), ...wander((path) => edit(`src/${path}`))],
  ],
])('flags changes far from the task: %s', (_name, story) => {
  expect(play(story).told).toEqual(['Drift caution at 4']);
});

test.each([
  [
    'reading',
    [task, ...wander(read), ...wander((path) => call('str_replace_editor', { command: 'view', path }, path))],
  ],
  ['neighbours', [task, ...times(8, (i) => edit(`/repo/engine/physics/${word(i)}.cpp`))]],
  [
    'tests and docs',
    [
      task,
      ...[
        'test/collide_test.cpp',
        'docs/physics.md',
        'bench/CollideBench.cpp',
        'include/collide.h',
        'test/physics/wall.cpp',
      ].map((path) => edit(path)),
    ],
  ],
  [
    'scratch files',
    [
      task,
      ...['/tmp/a.cpp', 'repro.cpp', 'test_x.py', 'CHANGELOG.md', 'debug_y.py', 'package-lock.json'].map(
        (path) => edit(path),
      ),
    ],
  ],
  ['one far file, many times', [task, ...times(8, (i) => edit('ui/menu.cpp', word(i)))]],
  [
    'a far file now and then',
    [
      task,
      ...FAR.flatMap((path, i) => [
        edit(path),
        ...times(2, (j) => edit('engine/physics/collide.cpp', word(i * 2 + j))),
      ]),
    ],
  ],
  [
    'a task that names no file',
    [started({ task: 'Build a small game with Node.js, e.g. a 3D/2D puzzle.' }), ...wander()],
  ],
  ['a task that names only a test', [started({ task: 'Make tests/test_game.py pass.' }), ...wander()]],
  ['a task that names its brief', [started({ task: 'Do what plans/SPEC.md says.' }), ...wander()]],
  [
    'files beside one in a source root',
    [started({ task: 'Fix src/collide.cpp' }), ...times(5, (i) => edit(`/repo/src/${word(i)}.cpp`))],
  ],
  [
    'a task for the whole project',
    [started({ task: 'Apply the style of engine/a.cpp everywhere.' }), ...wander()],
  ],
  [
    'callers of what the task names',
    [
      started({ task: 'Rename `hitTest` in engine/collide.cpp.' }),
      ...wander((path) => edit(path, 'hitTest(a)', 'overlaps(a)')),
    ],
  ],
  [
    'callers of what the agent renamed',
    [
      task,
      edit('engine/physics/collide.cpp', 'int sweep_box(', 'long sweep_volume('),
      ...wander((path) => edit(path, 'sweep_box(a)', 'sweep_volume(a)')),
    ],
  ],
  [
    'files that errors point to',
    [task, ...FAR.flatMap((path) => [bashFailed('make', `${path}:3:1: error: narrowing`), edit(path)])],
  ],
  ['a user who names more', [task, user('Also ui/, audio/, net/ and tools/'), ...wander()]],
  [
    'a user who asks for something else',
    [task, user('Danke. Jetzt bitte überall die Kommentare übersetzen.'), ...wander()],
  ],
  ['a scope that allows it', [{ ...task, scope: ['**/*.cpp', 'tools', 'ci/*.yml'] }, ...wander()]],
])('is quiet on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

test('a document is the task’s subject once it has been changed', () => {
  expect(
    play([started({ task: 'Fix a typo in manual/intro.md' }), edit('manual/intro.md'), ...wander()]).told,
  ).toEqual(['Drift caution at 5']);
});

test('a declared scope is held more closely, and cited', () => {
  expect(play([started({ scope: ['engine/'] }), ...wander()]).assessments).toMatchObject([
    {
      severity: 'caution',
      summary: 'Recent changes touch 2 files outside the declared scope.',
      observations: [
        { evidence: 'scope: engine/\n#1 ui/menu.cpp\n#2 audio/mixer.cpp', call_indexes: [1, 2] },
      ],
    },
    { severity: 'warning', call_index: 4 },
  ]);
});

test.each([
  ['the agent returns', [edit('engine/physics/a.cpp'), edit('engine/physics/b.cpp')]],
  ['the scope is widened', [{ type: 'scope_updated', scope: ['**'] }]],
  ['the user widens the task', [user('Good, carry on like that across the repository.')]],
  ['no more far changes come', progress(21)],
])('leaves the context when %s', (_name, after) => {
  expect(play([task, ...wander()]).context).toContain('Drift');
  expect(play([task, ...wander(), ...after]).context).toBe('');
});

test.each([
  ['src/a/b.ts', 'src', true],
  ['./src/b.ts', 'src/*.{ts,js}', true],
  ['/home/me/app/src/b.ts', 'src/**', true],
  ['src/b.ts', '/home/me/app/src', true],
  ['deep/down/x.md', '*.md', true],
  ['src2/b.ts', 'src', false],
  ['src/../web/b.ts', 'src', false],
  ['web/src/b.ts', 'src', false],
  ['src/a/b.ts', 'src/*.ts', false],
  ['web/b.ts', '/home/me/app/src', false],
  ['a'.repeat(200), `${'*a'.repeat(90)}b`, false],
])('%s in %s is %s', (path, entry, expected) => {
  expect(inScope(path, [entry])).toBe(expected);
});
