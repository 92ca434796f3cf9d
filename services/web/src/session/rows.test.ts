import { expect, test } from 'vitest';
import { describe } from './describe.ts';
import { buildRows, iterationStarts } from './rows.ts';

function outline(...events) {
  let call_index = 0;
  return events.map((event, index) => {
    if (event.type === 'tool_invoked') call_index++;
    return { event_index: index + 1, call_index, ...event };
  });
}

const at = (second) => `2026-01-05T10:00:0${second}Z`;
const tool = (more = {}) => ({ type: 'tool_invoked', name: 'bash', ...more });
const assessment = (assessment_id, call_index, timestamp = null) => ({
  assessment_id,
  call_index,
  timestamp,
});
const keys = (rows) => rows.map(({ key }) => key);

test('an assessment follows the event that caused it, which may be a model call', () => {
  const events = outline(
    tool({ timestamp: at(1) }),
    { type: 'llm_called', timestamp: at(2) },
    tool({ timestamp: at(3) }),
  );
  const rows = buildRows(events, [assessment('a', 1, at(1)), assessment('b', 1, at(2)), assessment('c', 2)]);
  expect(keys(rows)).toEqual(['call:1', 'assessment:a', 'event:2', 'assessment:b', 'call:2', 'assessment:c']);
});

test('an assessment keeps its call when clocks disagree, and waits for a call that is not loaded', () => {
  const events = outline(tool({ timestamp: at(1) }), tool({ timestamp: at(2) }));
  const rows = buildRows(events, [assessment('a', 1, at(9)), assessment('b', 2, at(9)), assessment('c', 3)]);
  expect(keys(rows)).toEqual(['call:1', 'assessment:a', 'call:2', 'assessment:b']);
});

test('a request is one row with its result, and a row of its own until then', () => {
  const request = (call_id) => ({
    type: 'tool_requested',
    name: 'bash',
    call_id,
    params: { command: call_id },
  });
  const rows = buildRows(outline(request('x'), request('y'), tool({ call_id: 'y', output: 'done' })), []);
  expect(rows.map(describe).map(({ text, result }) => [text, result])).toEqual([
    ['x', 'no result yet'],
    ['y', 'done'],
  ]);
});

test('an iteration begins at its first row', () => {
  const events = outline(
    { type: 'iteration_started', iteration: 0 },
    tool({ iteration: 0 }),
    { type: 'message', role: 'user' },
    tool({ iteration: 0 }),
    tool({ iteration: 1 }),
  );
  expect([...iterationStarts(buildRows(events, []))].map(([{ key }, number]) => [key, number])).toEqual([
    ['call:1', 0],
    ['call:3', 1],
  ]);
});

test.each([
  [{ params: { path: 'a.py', line: 3 } }, 'path=a.py  line=3'],
  [{ params: '{"command":"echo \\"a\\" && l', cut: true }, 'echo "a" && l'],
  [{ params: '{not JSON}' }, '{not JSON}'],
  [{ params: [1, 2] }, '[1,2]'],
  [{}, ''],
])('the params %j read as %j', (fields, text) => {
  expect(describe({ event: tool(fields) }).text).toBe(text);
});

test('without times, an assessment still follows the event that caused it', () => {
  const events = outline(tool(), { type: 'message' }, { type: 'answer_given' });
  const raised = [1, 3, 3].map((event_index, at) => ({ ...assessment(at, 1), event_index }));
  expect(keys(buildRows(events, raised))).toEqual([
    'call:1',
    'assessment:0',
    'event:2',
    'event:3',
    'assessment:1',
    'assessment:2',
  ]);
});

test.each([
  [{ max_tokens: 50_000, max_tool_calls: 0, max_cost_usd: 2 }, '50k tokens · 0 tool calls · $2.00'],
  [{ max_seconds: 90, include_children: true }, '1m 30s · children included'],
  [{ tokens_used: 1200, elapsed_seconds: 5 }, '1.2k tokens used · 5.0s used'],
])('the budget %j reads as %j', (budget, text) => {
  expect(describe({ event: { type: 'budget_updated', budget } }).text).toBe(text);
});
