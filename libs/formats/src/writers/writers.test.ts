import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { python } from '../../../../test/rig/index.ts';
import { read, SAMPLES, totals, written } from '../../test/samples.ts';

const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const callsOf = (events) =>
  events
    .filter((event) => event.type === 'tool_invoked')
    .map(({ session_id, name, params, output, success }) => ({ session_id, name, params, output, success }))
    .sort((a, b) => a.session_id.localeCompare(b.session_id));

describe.for(Object.entries(SAMPLES))('%s', ([, records]) => {
  test('written as events, reads back the same', async () => {
    const { events } = await read(records);
    expect(await read(await written(events, 'events'))).toEqual({ events, skips: [] });
  });

  test.for(['jsonl-log', 'atif'])(
    'written as %s, keeps its task, sessions, calls and tokens',
    async (format) => {
      const { events } = await read(records);
      const back = await read(await written(events, format));
      expect(back.skips).toEqual([]);
      expect(back.events[0].task).toBe(events[0].task);
      expect(callsOf(back.events)).toEqual(callsOf(events));
      expect(totals(back.events)).toEqual(totals(events));
    },
  );
});

test('a JSONL log comes back line for line', async () => {
  const { events } = await read(await written((await read(SAMPLES.log)).events, 'events'));
  expect(linesOf(await written(events, 'jsonl-log'))).toEqual(SAMPLES.log);
});

test('without model turns, each call is an iteration, with the model call before it', async () => {
  const lines = linesOf(await written((await read(SAMPLES.events)).events, 'jsonl-log'));
  expect(lines.map((line) => [line.event_type, line.iteration])).toEqual([
    ['run_start', undefined],
    ['llm_response', 1],
    ['iteration_code', 1],
    ['iteration_output', 1],
    ['iteration_code', 2],
    ['iteration_output', 2],
    ['run_end', undefined],
  ]);
});

// Harbor asks for Python 3.12, but its trajectory models need only pydantic.
const HARBOR = [
  '--no-deps',
  '--ignore-requires-python',
  'harbor==0.26.0',
  'pydantic==2.14.4',
  'pydantic_core==2.50.5',
  'annotated-types==0.8.0',
  'typing_extensions==4.16.0',
  'typing-inspection==0.4.5',
];
const VALIDATE = `
import json, sys
from harbor.models.trajectories import Trajectory
print(json.dumps([Trajectory.model_validate_json(line).session_id for line in sys.stdin]))`;

test('ATIF says an answer once, though it was recorded as a reply too', async () => {
  const story = [
    { type: 'message', role: 'assistant', content: 'Done.' },
    { type: 'answer_given', answer: 'Done.' },
    { type: 'answer_given' },
  ];
  const { events } = await read(story.map((event) => ({ ...event, session_id: 's' })));
  expect(JSON.parse(await written(events, 'atif')).steps).toMatchObject([
    { source: 'agent', message: 'Done.' },
  ]);
});

test("the ATIF of every format passes Harbor's validation", async (context) => {
  const runs = [
    ...Object.values(SAMPLES),
    SAMPLES.chat.slice(0, 3).slice(1),
    [{ type: 'feedback_withheld', session_id: 'bare' }],
  ];
  const events = await Promise.all(runs.map(async (records) => (await read(records)).events));
  const input = await written(events.flat(), 'atif');
  const valid = execFileSync(await python(context, HARBOR), ['-c', VALIDATE], { input, encoding: 'utf8' });
  expect(JSON.parse(valid)).toEqual(events.map(([first]) => first.session_id));
});
