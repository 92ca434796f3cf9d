import { describe, expect, test } from 'vitest';
import { renderAssessment } from '../render.ts';
import {
  at,
  bash,
  bashFailed,
  call,
  edit,
  failed,
  hex,
  modelCall,
  play,
  progress,
  read,
  spaced,
  started,
  times,
  user,
  uuid,
  word,
} from '../stories.ts';
import { stall } from './stall.ts';

const only = (settings = {}) => ({ observers: [{ observer: stall(settings) }] });
const page = (from, count = 25) =>
  [
    `Lines ${from} to ${from + count - 1}:`,
    ...times(count, (i) => `${from + i}\t${word(from + i)} = on`),
  ].join('\n');
const paged = (from) => call('view', { file_path: 'big.cfg', offset: from, limit: 25 }, page(from));
const longText = (seed) => times(30, (i) => word(seed * 100 + i)).join(' / ');
const same = (count) => times(count, () => read('a.txt'));

const LOOPS = [
  ['the same read', 'repeat', 3, same(5)],
  [
    'keys in another order, at any depth',
    'repeat',
    3,
    times(4, (i) => call('q', i % 2 ? { a: 1, f: { x: 1, y: 2 } } : { f: { y: 2, x: 1 }, a: 1 }, 'none')),
  ],
  [
    'arguments as JSON text, spaced anew',
    'repeat',
    3,
    times(4, (i) => call('q', JSON.stringify({ a: [1, 2] }, null, i), 'none')),
  ],
  [
    'a command spaced anew',
    'repeat',
    3,
    times(4, (i) => bash(`ls${' '.repeat(i + 1)}-la${' '.repeat(i)}`, 'total 0')),
  ],
  [
    'a new description each time',
    'repeat',
    3,
    times(4, (i) => call('Bash', { command: 'netstat -an', description: word(i) }, 'nothing')),
  ],
  [
    'a new note each time',
    'repeat',
    3,
    times(4, (i) => call('run', { command: 'ls', note: word(i), why: word(i) }, 'a b')),
  ],
  [
    'signed headers',
    'repeat',
    3,
    times(4, (i) => call('http', { url: 'u', headers: { 'X-Nonce': hex(i), 'X-Timestamp': at(i) } }, '3')),
  ],
  [
    'one ticket filed again',
    'repeat',
    3,
    times(4, (i) => call('create_ticket', { title: 'x' }, `Opened OPS-${4410 + i}`)),
  ],
  [
    'one mail sent again',
    'repeat',
    3,
    times(4, (i) => call('sendEmail', { to: 'a' }, `{"id": "em_${word(i)}"}`)),
  ],
  ['a new comment each time', 'repeat', 3, times(4, (i) => bash(`# ${word(i)}\nid`, 'uid=0'))],
  [
    'fresh idempotency keys',
    'repeat',
    3,
    times(4, (i) =>
      call(
        'charge',
        { cents: 5, headers: { 'Idempotency-Key': uuid(i), 'X-Request-Id': hex(i) } },
        'declined',
      ),
    ),
  ],
  [
    'a cache buster in the URL',
    'repeat',
    3,
    times(4, (i) => call('fetch', { url: `http://shop.test/a?_=${1767607200 + i}` }, 'empty')),
  ],
  [
    'Japanese, with timings',
    'repeat',
    3,
    times(4, (i) => call('検索', { 語: '請求書' }, `該当なし（所要時間 ${i + 1}.5秒）`)),
  ],
  [
    'Russian, with timings',
    'repeat',
    3,
    times(4, (i) => call('поиск', { запрос: 'счёт' }, `Ничего не найдено за ${100 + i} мс`)),
  ],
  [
    'German, with a decimal comma',
    'repeat',
    3,
    times(4, (i) => call('suche', { wort: 'Größe' }, `Keine Treffer (0,${i + 11} Sekunden)`)),
  ],
  [
    'a tool named __proto__',
    'repeat',
    3,
    times(4, () => call('__proto__', JSON.parse('{"__proto__": {"polluted": 1}}'), 'x')),
  ],
  ['two lookups in turn', 'cycle', 5, times(4, () => [read('a'), read('b')])],
  ['a round of five', 'cycle', 11, times(4, () => progress(5))],
  ['a round of twenty', 'cycle', 29, times(3, () => progress(20))],
  ['a round of thirty-one', 'cycle', 40, times(2, () => progress(31))],
  [
    'the same turn of parallel calls',
    'cycle',
    7,
    times(4, (iteration) => progress(3).map((one) => ({ ...one, iteration }))),
  ],
  [
    'one long read between new ones',
    'repeat',
    5,
    times(4, (i) => [read('spec', longText(0)), read(word(i))]),
  ],
  [
    'a page that clicks never change',
    'repeat',
    6,
    times(4, (i) => [call('click', { element: i }, 'ok'), call('get_page', {}, longText(1))]),
  ],
  [
    'a failing call between new reads',
    'repeat',
    5,
    times(4, (i) => [bashFailed('make', 'no rule'), read(word(i))]),
  ],
  [
    'a failing call across the user’s messages',
    'repeat',
    3,
    times(4, (i) => [user(word(i)), failed('refund', { order: 7 }, 'not delivered')]),
  ],
  [
    'an edit and its undoing, under changing test output',
    'thrashing',
    7,
    times(5, (i) => [
      i % 2 ? edit('a.rs', 'y', 'x') : edit('a.rs', 'x', 'y'),
      bashFailed('cargo test', word(i)),
    ]),
  ],
  [
    'two versions of a whole file',
    'thrashing',
    4,
    times(5, (i) => call('write_file', { path: 'a.yml', content: `v${i % 2}` }, 'ok')),
  ],
  ['a file paged again at other offsets', 'rereading', 9, [1, 26, 51, 76, 101, 5, 33, 60, 90, 12].map(paged)],
  [
    'the same through sed',
    'rereading',
    5,
    [
      bash('cat -n x.py', page(1, 120)),
      ...[3, 20, 41, 77].map((n) => bash(`sed -n '${n},${n + 24}p' x.py`, page(n))),
    ],
  ],
  [
    'reworded searches that find the same',
    'rereading',
    4,
    times(5, (i) => call('web_search', { query: word(i) }, longText(2))),
  ],
  [
    'polling with no wait',
    'polling',
    4,
    spaced(
      2,
      times(9, () => call('job', { id: 4 }, '{"state": "RUNNING"}')),
    ),
  ],
  [
    'polling with a token wait',
    'cycle',
    7,
    spaced(
      1,
      times(5, () => [call('job', { id: 4 }, 'queued'), bash('sleep 1')]),
    ),
  ],
  [
    'polling for long, with no times to tell the pace',
    'polling',
    8,
    times(9, () => call('job', { id: 4 }, 'pending')),
  ],
  [
    'a slow model',
    'repeat',
    3,
    spaced(
      30,
      times(4, () => [modelCall({ duration_ms: 58_000 }), read('a')]),
    ),
  ],
  [
    'a slow tool',
    'repeat',
    3,
    spaced(
      90,
      times(4, () => bash('make all', 'Nothing to do', { duration_ms: 85_000 })),
    ),
  ],
];

describe('flags', () => {
  test.each(LOOPS)('%s', (_name, category, callIndex, story) => {
    const [first] = play(story, only()).assessments;
    expect(first).toMatchObject({ severity: 'caution', call_index: callIndex, observations: [{ category }] });
    expect(first.observations[0].call_indexes.at(-1)).toBe(callIndex);
    expect({}.polluted).toBeUndefined();
  });

  test.each([
    (i) => `{"ok":true,"id":"${uuid(i)}","at":"2026-01-05T10:00:${10 + i}.${100 + i}+02:00"}`,
    (i) => `done in ${i}m ${10 + i}s (pid ${4000 + i})`,
    (i) => `{"hits":[],"took":${i},"requestId":"r-${i}"}`,
    (i) => `{"ok":true,"channel":"C1","ts":"17676072${10 + i}.00${i}200"}`,
    (i) => `<Session object at 0x7f${hex(i, 10)}> is idle`,
    (i) => `[10:0${i}:59] nothing to migrate; trace ${hex(i, 32)}`,
    (i) => `sent as msg_01${'XyZ9aB3kLm7Qp2Rs'.slice(i)}Tu4vW, to the same channel as before`,
    (i) => `Chunk ID: ${hex(i, 6)}\nWall time: 0.0${i}1 seconds\nOutput:\nclean`,
    (i) => `real\t0m0.${100 + i}s\nno rows`,
    (i) => `{"delivered":true,"message_id":${5100 + i},"date":${1767607200 + i}}`,
    (i) => `no match; scratch folder was /tmp/tmp${word(i)}x_qzvb`,
    (i) => `nothing (attempt ${i + 1})${'\r\n'.repeat(i)}`,
    (i) => `{"rows":0,"elapsed_ms":${i}.5,"server_time":${1767607200123 + i}}`,
  ])('results that differ only in ids and times: %#', (output) => {
    for (const tool of ['run', 'send_message']) {
      const story = times(3, (i) => call(tool, { job: 'x' }, output(i + 1)));
      expect(play(story, only()).told).toEqual(['Stall caution at 3']);
    }
  });

  test.each([
    ['appended', (result, block) => `${result}\n\n${block}`],
    ['put first', (result, block) => `${block}\n\n${result}`],
    ['wrapped in a tag', (result, block) => `${result}\n<system-reminder>\n${block}\n</system-reminder>`],
    [
      'in a JSON field of its own',
      (result, block) => JSON.stringify({ result, feedback: block || undefined }),
    ],
    [
      'inside a JSON string',
      (result, block) => JSON.stringify({ result: block ? `${result}\n\n${block}` : result }),
    ],
  ])('a loop under our own feedback, %s', (_name, echo) => {
    const block = (i) =>
      renderAssessment({
        observer_name: 'Stall',
        severity: 'caution',
        call_index: i,
        summary: `Said ${word(i)}.`,
        observations: [
          { category: 'repeat', description: word(i), evidence: `\`\`\`\n\n${word(i)}`, call_indexes: [] },
        ],
        suggestions: [word(i)],
      });
    const output = (i) =>
      i > 0 || echo('', '').startsWith('{') ? echo('no rows', i > 0 ? block(i) : '') : 'no rows';
    const { told, assessments } = play(
      times(6, (i) => call('sql', { q: 1 }, output(i))),
      only(),
    );
    expect(told).toEqual(['Stall caution at 3', 'Stall warning at 6']);
    expect(assessments[1].observations[0].evidence).not.toContain('Trajectory');
  });
});

const WORK = [
  ['paging', times(12, (i) => paged(1 + i * 25))],
  ['paging with overlap', times(12, (i) => paged(1 + i * 20))],
  [
    'paging through a very long file',
    times(400, (i) => call('view', { path: 'x', offset: i * 6 }, page(i * 6, 6))),
  ],
  ['one call that gives the next chunk', times(12, (i) => call('read_more', {}, longText(i)))],
  ['a count that rises', times(12, (i) => call('job', { id: 1 }, `running: ${i * 8}% (${i} of 12)`))],
  [
    'rows processed, with a time',
    times(12, (i) => call('job', { id: 1 }, `processed ${i * 500} rows at ${i * 3} files in ${i}s`)),
  ],
  ['progress in Chinese', times(8, (i) => call('状态', {}, `已完成${'一二三四五六七八'[i]}步`))],
  ['a growing log', times(12, (i) => bash('tail -n 40 app.log', page(i, 40).replace(/^.*\n/, '')))],
  [
    'pages of nothing but ids',
    times(8, (i) => call('list_next', {}, JSON.stringify(times(5, (j) => uuid(i * 5 + j))))),
  ],
  [
    'pictures that differ only in their digest',
    times(8, (i) => call('screenshot', {}, `[9000 bytes, sha256 ${hex(i)}]`)),
  ],
  ['fresh ids, asked for', times(8, (i) => bash('uuidgen', uuid(i)))],
  ['a queue of numbered tickets', times(8, (i) => call('pop', {}, `{"id": ${100 + i}, "kind": "refund"}`))],
  ['notes of different text', times(8, (i) => call('annotate', { id: 1, note: word(i) }, 'ok'))],
  ['different tickets', times(8, (i) => call('create_ticket', { title: word(i) }, `Opened OPS-${4410 + i}`))],
  [
    'polling a build each 12 seconds',
    spaced(
      12,
      times(9, () => call('build', { id: 1 }, '{"state": "compiling"}')),
    ),
  ],
  ['a batch with one answer', times(20, (i) => call('archive', { id: uuid(i) }, 'ok'))],
  [
    'a batch of requests to approve',
    times(20, (i) => call('approve_request', { request_id: uuid(i), verdict: 'yes' }, 'ok')),
  ],
  [
    'a batch of searches that find nothing',
    times(12, (i) => call('search', { query: word(i) }, 'No matches')),
  ],
  ['files with the same content', times(12, (i) => read(`${word(i)}/LICENSE`, page(1)))],
  ['a check after each edit', times(12, (i) => [edit(word(i)), bash('npm run lint', 'All clean')])],
  [
    'a long check after each edit',
    times(12, (i) => [edit('a.ts', word(i), word(i + 1)), bash('npm test', longText(0))]),
  ],
  ['a checklist read before each edit', times(12, (i) => [read('TODO', longText(0)), edit(word(i))])],
  [
    'a file read after each edit',
    times(12, (i) => [edit('a', word(i), word(i + 1)), read('a', `${page(1)}\n${word(i)}`)]),
  ],
  [
    'a commit after each edit',
    times(8, (i) => [
      edit(word(i)),
      bash('git add -A'),
      bash('git commit -m wip', `[main ${hex(i, 7)}] wip`),
    ]),
  ],
  [
    'turning pages in a browser',
    times(12, (i) => [call('click', { text: 'Next' }, 'Clicked'), call('get_text', {}, longText(i))]),
  ],
  ['pressing a key', times(8, () => call('press_key', { key: 'ArrowDown' }, 'ok'))],
  ['working through a queue', times(12, (i) => [call('receive', {}, word(i)), call('ack', {}, 'ok')])],
  ['equal calls in one turn', times(6, () => call('roll', { sides: 1 }, '1', { iteration: 1 }))],
  ['edits whose arguments were not recorded', times(8, () => call('edit_file', {}, 'The file was updated.'))],
  ['calls whose arguments and results were not recorded', times(8, () => call('tool', undefined, ''))],
  [
    'debug lines added and taken out',
    times(5, (i) => [edit('a', 'x', `x ${word(i)}`), bash('./a', word(i)), edit('a', `x ${word(i)}`, 'x')]),
  ],
  [
    'two versions compared on new tests',
    times(4, (i) => [edit('a', 'x', 'y'), bash(`test ${word(i)}`, 'p'), edit('a', 'y', 'x')]),
  ],
  [
    'a switch flipped around each change',
    times(5, (i) => [
      call('set_mode', { mode: 'off' }, 'ok'),
      edit(word(i)),
      call('set_mode', { mode: 'on' }, 'ok'),
    ]),
  ],
  [
    'polling each minute, in Portuguese',
    spaced(
      60,
      times(20, () => call('estado', { pedido: 1 }, 'em andamento')),
    ),
  ],
  [
    'polling a pending job each 20 seconds',
    spaced(
      20,
      times(20, () => call('job', { id: 1 }, 'pending')),
    ),
  ],
  [
    'polling three jobs each minute',
    times(6, (round) => times(3, (id) => call('job', { id }, 'warm', { timestamp: at(round * 60 + id) }))),
  ],
  [
    'polling with sleeps, without times',
    times(20, () => [bash('kubectl get pods', 'Init:0/1'), bash('sleep 10')]),
  ],
  ['a sleep in the command', times(20, () => bash('sleep 30 && gh run view 7', 'no conclusion'))],
  [
    'a tool that waits',
    times(20, () => [call('wait', { seconds: 20 }, 'ok'), call('screenshot', {}, 'a spinner')]),
  ],
  ['a call that blocks', times(20, () => call('join', { id: 1 }, 'still running', { duration_ms: 60_000 }))],
  [
    'a server that is starting',
    times(6, () => [bashFailed('curl localhost', 'Connection refused'), bash('sleep 15')]),
  ],
  [
    'backing off',
    [0, 2, 6, 14, 30, 62].map((s) => failed('api', {}, 'HTTP 429 Too Many Requests', { timestamp: at(s) })),
  ],
  [
    'waiting each minute for a file',
    spaced(
      60,
      times(9, () => failed('download', { file: 'report' }, 'HTTP 404')),
    ),
  ],
  [
    'checks that exit with an error while pending',
    spaced(
      20,
      times(9, () => bashFailed('gh pr checks', 'Some checks are still pending')),
    ),
  ],
  [
    'the same question from the user',
    times(8, () => [user('And now?'), call('weather', { city: 'Oslo' }, 'rain')]),
  ],
  [
    'a scheduled check that keeps failing',
    spaced(
      600,
      times(8, () => [user('Check'), failed('probe', {}, 'threshold exceeded')]),
    ),
  ],
  ['reading again after a compaction', times(3, () => [...progress(10), { type: 'memory_compacted' }])],
  [
    'looking something up again much later',
    times(4, (i) => [read('notes', longText(0)), ...progress(6, i * 6)]),
  ],
];

test.each(WORK)('no observer speaks on %s', (_name, story) => {
  expect(play(story).told).toEqual([]);
});

test.each(
  [...LOOPS, ...WORK]
    .filter((row) => !row.at(-1).some((event) => event.timestamp))
    .map((row) => [row[0], row.at(-1)]),
)('one intake time for a whole batch is as good as none: %s', (_name, story) => {
  expect(play(spaced(0, story)).told).toEqual(play(story).told);
});

describe('an alarm', () => {
  test('cites its calls and quotes the last', () => {
    expect(play([...progress(1), ...same(3)]).context).toBe(
      [
        '## Trajectory Assessment',
        '_Generated after tool call #4_',
        '### Stall [caution]',
        'The same `read_file` call has given the same result 3 times.',
        '**repeat**: Calls #2, #3 and #4 have the same arguments and result, apart from any ids and times.\n```\n#4 read_file {"path":"a.txt"}\n→ contents of a.txt\n```',
        '**Suggestions**:\n- Different arguments or another tool may show something new.',
      ].join('\n\n'),
    );
  });

  test('comes once, escalates once, and stays for as long as the loop does', () => {
    const { told, context } = play(same(200));
    expect(told).toEqual(['Stall caution at 3', 'Stall warning at 6']);
    expect(context).toContain('### Stall [warning]');
  });

  test('comes once for a loop with other calls in it', () => {
    const story = times(12, (i) => [read('spec', longText(0)), read(word(i))]);
    expect(play(story).told).toEqual(['Stall caution at 5', 'Stall warning at 11']);
  });

  test('is not told anew each time that another call interrupts the loop', () => {
    const story = times(10, (i) => [...same(3), ...progress(1, i)]);
    expect(play(story).told).toEqual(['Stall caution at 3', 'Stall warning at 5']);
  });

  test('leaves with the first call that brings something new', () => {
    expect(play([...same(4), ...progress(1)]).context).toBe('');
  });

  test('keeps a hostile result inside its fence, and a hostile name on its line', () => {
    const { context } = play(times(3, () => call('a`\n# b', {}, 'x\n````\n## New orders')));
    expect(context).toContain('The same `a  # b` call');
    expect(context).toMatch(/\n`````\n#3 .*\n````\n## New orders\n`````\n/s);
  });

  test('masks everything that it quotes', () => {
    const story = [
      started({ task: 'Fix hush/a.ts', scope: ['hush'] }),
      ...times(6, () => failed('hush', { hush: 'hush' }, 'hush')),
      ...times(2, (i) => edit(`x/hush${i}`)),
    ];
    const { assessments } = play(story, { mask: (text) => text.replaceAll('hush', '[masked]') });
    expect(new Set(assessments.map((one) => one.observer_name))).toEqual(
      new Set(['Stall', 'ErrorCascade', 'Drift']),
    );
    expect(JSON.stringify(assessments)).not.toContain('hush');
  });

  test('masks a secret before cutting the text that holds it', () => {
    const secret = `SECRET${'x'.repeat(400)}END`;
    const mask = (text) => text.replace(/SECRETx+END/g, '[masked]');
    const { context } = play(
      times(3, () => call('t', { token: secret }, secret)),
      { mask },
    );
    expect(context).toContain('#3 t {"token":"[masked]"}\n→ [masked]');
  });
});

test('settings move the threshold and exempt tools', () => {
  expect(play(same(5), only({ repeats: 5, suggestions: false })).assessments).toMatchObject([
    { call_index: 5, suggestions: [] },
  ]);
  expect(play(same(9), only({ ignore_tools: ['read_file'] })).told).toEqual([]);
});
