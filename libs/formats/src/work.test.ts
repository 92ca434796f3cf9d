import { test } from 'vitest';
import { expectLinear, expectLinearInText, repeated } from '../../events/test/work.ts';
import { Recogniser } from './input/recognise.ts';
import { parseJson, RecordParser } from './input/records.ts';
import { EventDecoder } from './read-events.ts';
import { highlight } from './view/highlight.ts';
import { Page } from './view/page.ts';
import { toAtif } from './writers/atif.ts';

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

function read(text) {
  const recogniser = new Recogniser('the file');
  const decoder = new EventDecoder({});
  const batches = [recogniser.write(text), recogniser.end()].filter(Boolean);
  return [...batches.flatMap((batch) => decoder.write(batch)), ...decoder.end()];
}

const atif = (fields) => [{ schema_version: 'ATIF-v1.7', session_id: 's', steps: [], ...fields }];
const agentStep = (fields) => ({ source: 'agent', ...fields });
const attribute = (key, stringValue) => ({ key, value: { stringValue } });
const span = (at, attributes = []) => ({
  traceId: 'a'.repeat(32),
  spanId: (at + 1).toString(16),
  attributes: [attribute('gen_ai.tool.name', 'bash'), ...attributes],
});
const logLine = (event_type, fields) => ({ event_type, run_id: 'r', ...fields });

test('splitting broken JSON into records takes linear work', () => {
  const pieces = ['"', '\\"', '\\', '{', '}', '[', ']', ',', ' ', '\n', '\r', ':NaN,', '{"a":1}'];
  expectLinearInText(pieces, (text) =>
    [new RecordParser()].map((parser) => [parser.write(text), parser.end()]),
  );
  expectLinear((size) => `{"a":NaN,"b":"${repeated('\\"', size)}`, parseJson, 1000);
});

test("reading and showing a chat's text takes linear work", () => {
  const pieces = [
    '```bash\n',
    'x```bash\n',
    '<think>',
    '<exception>',
    '</exception>',
    ' ',
    '\n',
    '"',
    '1',
    '\x1b[',
  ];
  const chat = (content) =>
    lines([
      { role: 'user', content: '<returncode>0</returncode>' },
      { role: 'assistant', content },
      { role: 'user', content },
    ]);
  expectLinearInText(pieces, (text) => new Page().add(read(chat(text))).html());
  expectLinear((size) => chat(repeated('x```bash\n', size)), read, 2000);
});

test("reading Cline's text takes linear work", () => {
  const pieces = ['<a_b>', '<a_b><c>', '</a_b>', '<content>', '<thinking>', '[a for ', '<task>', ' ', '\n'];
  const task = (content) =>
    lines([
      { role: 'assistant', content, modelInfo: { modelId: 'm' } },
      { role: 'user', content },
    ]);
  expectLinearInText(pieces, (text) => read(task(text)));
});

test.each(['\\"', "\\'", '1.', 'a', '# '])('highlighting %j over and over takes linear work', (unit) => {
  expectLinear((size) => repeated(unit, size), highlight, 500);
});

test.each([
  [
    'ATIF with many sub-agents',
    (count) =>
      atif({
        steps: [
          agentStep({
            observation: {
              results: [{ subagent_trajectory_ref: many(count, (at) => ({ session_id: `x${at}` })) }],
            },
          }),
        ],
        subagent_trajectories: many(count, (at) => ({ session_id: `c${at}` })),
      }),
  ],
  [
    'ATIF with one long result for many calls',
    (count) =>
      atif({
        steps: [
          agentStep({ tool_calls: many(count, () => ({ id: 'c' })) }),
          { observation: { results: [{ source_call_id: 'c', content: repeated('a', 10 * count) }] } },
        ],
      }),
  ],
  [
    'SWE-agent with steps that its history lacks',
    (count) => [
      {
        trajectory: many(count, () => ({ action: 'ls' })),
        history: many(count, () => ({ role: 'assistant', action: 'pwd' })),
      },
    ],
  ],
  [
    'OTLP with a long service name over many spans',
    (count) => [
      {
        resourceSpans: [
          {
            resource: { attributes: [attribute('service.name', repeated('a', 10 * count))] },
            scopeSpans: [{ spans: many(count, span) }],
          },
        ],
      },
    ],
  ],
  [
    'OTLP with a long prompt above many sessions, on a span that is repeated and has many log records',
    (count) => {
      const root = { ...span(0), name: 'run', attributes: [] };
      const said = (text) => ({ ...root, eventName: 'gen_ai.user.message', body: { stringValue: text } });
      const logRecords = [...many(count, () => said('a')), said(repeated('a', 20 * count))];
      const calls = many(count, (at) => ({
        ...span(at + 1, [attribute('session.id', `s${at}`)]),
        parentSpanId: '1',
      }));
      return [
        { resourceLogs: [{ scopeLogs: [{ logRecords }] }] },
        { resourceSpans: [{ scopeSpans: [{ spans: [...calls, ...many(count, () => root)] }] }] },
      ];
    },
  ],
  [
    'a Langfuse trace with wide metadata over many observations',
    (count) => [
      {
        trace: {
          id: 't',
          sessionId: repeated('a', 20 * count),
          metadata: Object.fromEntries(many(count, (at) => [`k${at}`, 1])),
        },
        observations: many(count, (at) => ({
          id: `o${at}`,
          traceId: 't',
          type: 'TOOL',
          startTime: 1,
          output: 'a',
        })),
      },
    ],
  ],
  [
    'OTLP with a wide resource over many scopes',
    (count) => [
      {
        resourceSpans: [
          {
            resource: { attributes: many(count, (at) => attribute(`k${at}`, 'v')) },
            scopeSpans: many(count, () => ({ spans: [] })),
          },
        ],
      },
    ],
  ],
  [
    'a JSONL log with a long call id after many calls',
    (count) => [
      ...many(count, (at) => logLine('iteration_code', { data: { call_id: `c${at}` } })),
      logLine('iteration_output', { data: { call_id: repeated('a', 20 * count) } }),
    ],
  ],
  [
    'a JSONL log with a long parent id over many lines',
    (count) => [
      logLine('iteration_start', { depth: 1, parent_id: repeated('a', 20 * count) }),
      ...many(count, () => logLine('iteration_start', { depth: 2, parent_id: 'child' })),
    ],
  ],
])('reading %s takes linear work', (_name, make) => {
  expectLinear((count) => lines(make(count)), read, 200);
});

test('writing many calls of one step as ATIF takes linear work', () => {
  const call = { type: 'tool_invoked', session_id: 's', iteration: 1, name: 'bash', output: '' };
  expectLinear((count) => ({ events: many(count, () => call), children: [] }), toAtif, 200);
});
