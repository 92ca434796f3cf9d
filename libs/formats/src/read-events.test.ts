import { gzipSync } from 'node:zlib';
import { UsageError } from '@trimtab/events';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonLines, read, SAMPLES, totals } from '../test/samples.ts';
import { FILE_LIMITS, readEvents, readLines, TooLargeError, writeEvents } from './index.ts';

const seeded = (numRuns) => ({ seed: 20260105, numRuns });

function mapObjects(value, change) {
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    change(Object.entries(value).map(([key, item]) => [key, mapObjects(item, change)])),
  );
}

const retimed = (spell) => (records) =>
  mapObjects(records, (entries) =>
    entries.map(([key, value]) => [
      key,
      key === 'timestamp' ? spell(typeof value === 'number' ? value * 1000 : Date.parse(value)) : value,
    ]),
  );

const REWRITES = [
  (records) => records,
  (records) => mapObjects(records, (entries) => entries.reverse()),
  retimed((millis) => millis),
  retimed((millis) => millis / 1000),
  retimed((millis) => new Date(millis + 3_600_000).toISOString().replace('Z', '+01:00')),
];

const LAYOUTS = [
  jsonLines,
  (records) => jsonLines(records).trimEnd(),
  (records) => `\n${jsonLines(records).replaceAll('\n', ' \n\n')}`,
  (records) => JSON.stringify(records),
  (records) => JSON.stringify(records, null, 2),
  (records) => records.map((record) => JSON.stringify(record, null, '\t')).join('\n'),
];

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

describe.for(Object.entries(SAMPLES))('%s', ([name, records]) => {
  test('gives the same events and ids however it is spelled, encoded, packed and chunked', async () => {
    const clean = await read(records);
    const choices = [REWRITES, LAYOUTS, ['\n', '\r\n', '\r'], ENCODINGS].map((list) =>
      fc.constantFrom(...list),
    );
    await fc.assert(
      fc.asyncProperty(
        ...choices,
        fc.boolean(),
        fc.integer({ min: 1, max: 300 }),
        async (rewrite, layout, newline, encode, gzip, chunk) => {
          const bytes = encode(layout(rewrite(records)).replaceAll('\n', newline));
          expect(await read(gzip ? gzipSync(bytes) : bytes, {}, chunk)).toEqual(clean);
        },
      ),
      seeded(40),
    );
  });

  test('with any value changed to any other, is read or refused, and what is read can be written', async () => {
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom('x'.repeat(300), -1, 1e300, '__proto__', [null]),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(150), junk), { minLength: 1, maxLength: 12 }),
        async (changes) => {
          const byPlace = new Map(changes);
          let place = 0;
          const changed = mapObjects(records, (entries) =>
            entries.map(([key, value]) => [key, byPlace.has(place++) ? byPlace.get(place - 1) : value]),
          );
          const outcome = await read(changed).catch((error) => error);
          if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(UsageError);
          for (const format of ['jsonl-log', 'atif'])
            for await (const text of writeEvents([outcome.events], format)) expect(text).toBeTypeOf('string');
        },
      ),
      seeded(150),
    );
  });

  if (records.length === 1) return;

  test('cut anywhere and then grown, adds only its new events', async () => {
    const whole = (await read(records)).events;
    const ids = whole.map((event) => `${event.session_id} ${event.event_id}`);
    // A chat is named by its first call id, so it has no lasting name before that.
    for (let kept = name === 'chat' ? 3 : 1; kept < records.length; kept++) {
      const cut = jsonLines(records.slice(0, kept)) + JSON.stringify(records[kept]).slice(0, -5);
      const { events, skips } = await read(cut, { growing: true });
      expect(ids).toEqual(
        expect.arrayContaining(events.map((event) => `${event.session_id} ${event.event_id}`)),
      );
      expect(skips).toContainEqual({ line: kept + 1, reason: 'cut off before its end' });
    }
  });

  // Our own events keep unknown fields, in attributes.
  if (name === 'events') return;

  test('passes over fields and records that it does not know', async () => {
    const newer = records.flatMap((record) => [
      { ...record, added_later: { a: 1 } },
      { type: 'novel', kind: 'Novel' },
    ]);
    expect((await read(newer)).events).toEqual((await read(records)).events);
  });
});

describe('damaged input', () => {
  const lines = jsonLines(SAMPLES.events).split('\n');

  test('each bad line is skipped with its number and cause, even the first', async () => {
    const bad = [
      '{"type":"mess',
      lines[0],
      '[INFO] started',
      '7',
      '{"type":"tool_invoked","session_id":"s1"}',
      lines[1],
    ];
    const { events, skips } = await read(bad.join('\n'));
    expect(events.map((event) => event.type)).toEqual(['session_started', 'llm_called']);
    expect(skips).toEqual([
      { line: 1, reason: 'not valid JSON' },
      { line: 3, reason: 'not valid JSON' },
      { line: 4, reason: 'not a JSON object' },
      { line: 5, reason: 'name is required' },
    ]);
  });

  test('a list that is cut off keeps its whole items', async () => {
    const { events, skips } = await read(JSON.stringify(SAMPLES.events, null, 1).slice(0, -20));
    expect([events.length, skips[0].reason]).toEqual([4, 'cut off before its end']);
  });

  test('gzip that is cut off keeps what came before the cut, and says so', async () => {
    const many = Array.from({ length: 5000 }, (_, n) => ({ ...SAMPLES.events[2], output: `${n}` }));
    const { events, skips } = await read(gzipSync(jsonLines(many)).subarray(0, -200), {}, 500);
    expect(events.length).toBeGreaterThan(4800);
    expect(skips.at(-1).reason).toMatch(/gzip data is damaged/);
  });

  test('bytes that are not UTF-8 are reported, and a replacement character that was written is not', async () => {
    const line = (content) => JSON.stringify({ type: 'message', session_id: 's', role: 'user', content });
    expect((await read(Buffer.from(line('café'), 'latin1'))).skips).toEqual([
      { reason: expect.stringContaining('not UTF-8') },
    ]);
    for (const chunk of [1, 2, 1000]) expect((await read(line('\ufffd\ufffd'), {}, chunk)).skips).toEqual([]);
  });

  test('arguments nested too deeply for the stack cost only themselves', async () => {
    const call = {
      id: 'a',
      function: { name: 'f', arguments: `${'['.repeat(50_000)}${']'.repeat(50_000)}` },
    };
    const { events, skips } = await read([SAMPLES.chat[1], { role: 'assistant', tool_calls: [call] }]);
    expect([events.at(-1).name, events.at(-1).params, skips]).toEqual(['f', undefined, []]);
  });

  test("Python's NaN is a missing value with a warning, but stays in text", async () => {
    const warnings = [];
    const { events } = await read(
      '{"type":"message","session_id":"s","role":"user","content":"[NaN]","depth": NaN}',
      { onWarning: (warning) => warnings.push(warning) },
    );
    expect(events).toMatchObject([{ content: '[NaN]' }]);
    expect(warnings).toContainEqual({ line: 1, reason: expect.stringContaining('not NaN or Infinity') });
  });

  test('a line over the limit costs only itself', async () => {
    async function* bytes() {
      yield Buffer.from(`${lines[0]}\n`);
      const megabyte = Buffer.alloc(1 << 20, 'x');
      for (let length = 0; length <= FILE_LIMITS.recordLength; length += megabyte.length) yield megabyte;
      yield Buffer.from(`\n${lines[2]}\n`);
    }
    const [events, skips] = [[], []];
    for await (const batch of readEvents(bytes(), { onSkip: (skip) => skips.push(skip) }))
      events.push(...batch);
    expect([totals(events).calls, skips]).toEqual([
      1,
      [{ line: 2, reason: 'longer than 134217728 characters' }],
    ]);
  });

  test.for([
    ['', /^the input is empty/],
    [
      'a,b\n1,2\n',
      /no known format \(line 1 is not valid JSON\)\. The formats are: Trimtab events, .*ATIF.*OTLP/,
    ],
    ['{"name":"app","version":"1"}', /no known format\. The formats are/],
    [JSON.stringify(SAMPLES.atif[0], null, 2).slice(0, -9), /line 1 is cut off before its end/],
    ['{\n  "steps": [],\n  "agent": {},\n}', /line 4 is not valid JSON/],
    [Buffer.from('fd377a585a0000', 'hex'), /packed with xz/],
  ])('refuses what it cannot read at all: %#', async ([content, message]) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('names a file that is missing', async () => {
    await expect(readLines('missing.jsonl').next()).rejects.toThrow(
      'Cannot read missing.jsonl: no such file or folder.',
    );
  });

  test('the size limit holds after decompression', async () => {
    await expect(read(gzipSync(' '.repeat(5000)), { maxBytes: 4999 })).rejects.toThrow(TooLargeError);
  });
});
