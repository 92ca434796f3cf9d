import { test } from 'vitest';
import { expectLinear, expectLinearInText } from '../../../../libs/events/test/work.ts';
import { extract } from '../extract.ts';
import { buildTrajectory } from './build.ts';

const event = (event_index, fields) => ({
  event_index,
  event_id: `e${event_index}`,
  timestamp: null,
  iteration: 1,
  text: '',
  params: '',
  ...fields,
});

function runOf(text, callCount) {
  const call = { type: 'tool_invoked', name: 'bash', success: false, params: text, text };
  const events = [
    event(1, { type: 'message', turn_kind: 'prompt', text }),
    ...Array.from({ length: callCount }, (_, at) => event(at + 2, call)),
  ];
  const totals = {
    session_id: 's',
    untimed: true,
    status: text,
    stop_reason: text,
    event_count: events.length,
  };
  return { totals, events, alarms: [] };
}

const summarise = (run) => extract(buildTrajectory(run));

test('capturing and summarising a run take work linear in its text', () => {
  const pieces = ['"', "'", ' ', '\n', '\\', '/', 'a', '1', '-', 'error', 'max_'];
  expectLinearInText(pieces, (text) => summarise(runOf(text, 2)), { size: 1200 });
});

test('capturing and summarising a run take work linear in the calls of one step', () => {
  expectLinear((count) => runOf('ok', count), summarise, 240);
});
