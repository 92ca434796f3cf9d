import { expect, test } from 'vitest';
import { LANGFUSE_OBSERVATIONS, LANGFUSE_TRACE, LANGSMITH_RUNS } from '../../../test/platform-samples.ts';
import { read, totals } from '../../../test/samples.ts';
import { ofType, stories } from '../../../test/span-samples.ts';
import { langfuseUsage } from './langfuse-usage.ts';

const mapEntries = (row, change) => Object.fromEntries(Object.entries(row).map(change));
const asText = (names) => (row) =>
  mapEntries(row, ([key, value]) => [key, names.includes(key) ? JSON.stringify(value) : value]);
const pretty = (value) => JSON.stringify(value, null, 2);

/** As blob storage has it. */
const stored = (row) =>
  mapEntries(asText(['input', 'output'])(row), ([key, value]) => [
    key === 'model' ? 'provided_model_name' : key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    key.endsWith('Time') ? value.replace('T', ' ').replace('Z', '000') : (value ?? ''),
  ]);

const enriched = LANGFUSE_OBSERVATIONS.map((row) => ({
  ...row,
  sessionId: 'chat',
  userId: 'u-1',
  tags: ['eu'],
  traceName: 'fixer',
}));
const [tool, model, root] = LANGSMITH_RUNS;
const without =
  (...names) =>
  (row) =>
    mapEntries(row, ([key, value]) => [key, names.includes(key) ? undefined : value]);

test.for([
  [
    'Langfuse: a trace downloaded in the UI',
    pretty({ trace: LANGFUSE_TRACE, observations: LANGFUSE_OBSERVATIONS.map(asText(['input', 'output'])) }),
  ],
  ["Langfuse: the UI's table of observations", pretty(enriched)],
  ['Langfuse: a trace from the API', [{ ...LANGFUSE_TRACE, observations: LANGFUSE_OBSERVATIONS }]],
  ['Langfuse: pages of the API', enriched.map((row) => ({ data: [row], meta: {} }))],
  ['Langfuse: blob storage', enriched.map(stored)],
  [
    'Langfuse: older blob storage, with its traces joined on',
    [...LANGFUSE_OBSERVATIONS, LANGFUSE_TRACE].map(stored),
  ],
  ['LangSmith: runs', LANGSMITH_RUNS],
  ['LangSmith: a page of the API', pretty({ runs: LANGSMITH_RUNS, cursors: {} })],
  [
    'LangSmith: a run with its children',
    pretty({ ...root, child_runs: [model, tool].map(without('parent_run_id', 'trace_id', 'dotted_order')) }),
  ],
  ['LangSmith: runs that have only their path', LANGSMITH_RUNS.map(without('parent_run_id', 'trace_id'))],
  [
    'LangSmith: a bulk export turned into JSON',
    LANGSMITH_RUNS.map(asText(['inputs', 'outputs', 'extra', 'tags'])),
  ],
  [
    'LangSmith: its command line',
    LANGSMITH_RUNS.map(({ id, extra, ...rest }) => ({
      run_id: id,
      custom_metadata: extra.metadata,
      ...rest,
    })),
  ],
])('%s', async ([, content]) => {
  const warnings = [];
  const { events, skips } = await read(content, { onWarning: (warning) => warnings.push(warning) });
  expect([skips, warnings]).toEqual([[], []]);
  expect(stories(events)).toEqual({
    chat: [
      '- session_started Search',
      '- message user: Search',
      '1 llm_called 100+10',
      '1 tool_invoked find {"q":1} failed: offline',
      '- turn_ended unfinished',
      '- error_raised',
      '- session_ended failed max_iterations',
    ],
  });
  expect(events[0].labels).toMatchObject({ user: 'u-1', tags: 'eu' });
  expect(events.at(-1).agent_id).toBe('fixer');
  expect(ofType(events, 'llm_called')[0]).toMatchObject({
    model: 'gpt-4o',
    response: 'Looking',
    cached_tokens: 60,
    reasoning_tokens: 4,
    cost_usd: 0.25,
    duration_ms: 1000,
    timestamp: Date.UTC(2026, 0, 5, 10, 0, 2) * 1000,
  });
});

test.for([
  [{ input: 40, input_cached_tokens: 60, output: 6, output_reasoning_tokens: 4, total: 110 }],
  [{ input: 10, cache_read_input_tokens: 60, cache_creation_input_tokens: 30, output: 10 }],
  [{ input: 100, input_cache_read: 60, output: 10, total: 110 }],
  [{ input: 100, input_cache_read: 60, output: 6, output_reasoning: 4, total: 110 }],
])("Langfuse's buckets %j count each token once", ([buckets]) => {
  expect(langfuseUsage(buckets)).toMatchObject({
    prompt_tokens: 100,
    completion_tokens: 10,
    cached_tokens: 60,
  });
});

test('an older Langfuse has tools as spans, and usage as totals', async () => {
  const [find, generation] = LANGFUSE_OBSERVATIONS;
  const rows = [
    { ...find, type: 'SPAN' },
    { ...generation, usageDetails: undefined, usage: { input: 100, output: 10 } },
  ];
  expect(totals((await read(rows)).events)).toEqual({ calls: 1, prompt: 100, completion: 10 });
});

test('a run that had not finished when it was exported does not end', async () => {
  const [find, generation, graph] = enriched;
  for (const rows of [
    [find, generation, { ...graph, endTime: null }],
    [tool, model, { ...root, end_time: null, error: null, status: 'pending' }],
  ])
    expect((await read(rows)).events.at(-1).type).toBe('tool_invoked');
});

test('a call that had not finished is left out, with a warning', async () => {
  for (const row of [
    { ...enriched[0], endTime: null, output: null },
    { ...tool, end_time: null, status: 'pending' },
  ]) {
    const reasons = [];
    const { events } = await read([row], { onWarning: ({ reason }) => reasons.push(reason) });
    expect([events, reasons[0]]).toEqual([[], 'a call that had not finished is left for a later export']);
  }
});

test('a time that cannot be read costs only itself, with a warning', async () => {
  const reasons = [];
  const { events } = await read([{ ...tool, start_time: '05/01/2026' }], {
    onWarning: ({ reason }) => reasons.push(reason),
  });
  expect([totals(events).calls, reasons]).toEqual([1, [expect.stringContaining('not in ISO 8601')]]);
});

test("LangSmith's hidden inputs and outputs are absent", async () => {
  expect((await read([{ ...tool, inputs: {}, outputs: {} }])).events.at(-1).content_hidden).toBe(true);
});

test("Langfuse's table of traces says that it holds no calls", async () => {
  const reasons = [];
  await read([LANGFUSE_TRACE], { onWarning: ({ reason }) => reasons.push(reason) });
  expect(reasons[0]).toContain('without their observations');
});
