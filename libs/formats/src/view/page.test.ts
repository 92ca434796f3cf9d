import { parseEvent } from '@trimtab/events';
import { expect, test } from 'vitest';
import { Page } from './page.ts';

const event = (json) => parseEvent({ session_id: 's', ...json }, { eventId: () => 'e' });
const alarm = (call_index) => ({
  assessment_id: `alarm-${call_index}`,
  session_id: 's',
  observer_name: 'Stall',
  severity: 'warning',
  summary: 'Stuck.',
  observations: [],
  suggestions: [],
  call_index,
});

function pageOf(calls, outputLength, assessments, total) {
  const page = new Page().add([event({ type: 'session_started', task: 'Count' })]);
  for (let call = 1; call <= calls; call++) {
    const output = `result ${call};`.padEnd(outputLength, '.');
    page.add([
      event({ type: 'llm_called' }),
      event({ type: 'tool_invoked', name: 'bash', params: { command: 'step' }, output }),
    ]);
  }
  page.add([event({ type: 'session_ended', answer: 'Forty-two' })]);
  const html = page.html(assessments, total);
  return { html, header: html.slice(html.indexOf('<header>'), html.indexOf('</header>')) };
}

const resultsIn = (html) => [...html.matchAll(/result (\d+);/g)].map(([, call]) => Number(call));

test('a page holds every one of 10,000 calls with large outputs, and says at its top where texts are cut short', () => {
  const { html, header } = pageOf(10_000, 8000, [alarm(9999)]);
  expect(resultsIn(html)).toHaveLength(10_000);
  expect(header).toMatch(/After the first 1,5\d\d tool calls, each text is cut to 400 characters/);
  expect(header).toContain('Forty-two');
  expect(html).not.toContain('left out');
  expect(html).toMatch(/result 9999;[^<]*<\/pre><\/div><aside class="assessment warning" id="alarm-9999">/);
});

test('a full page keeps every alarm, the end and the answer, and says at its top what it leaves out', () => {
  const { html, header } = pageOf(36_000, 0, [alarm(3), alarm(35_000), alarm(36_000)], 5);
  const results = resultsIn(html);
  expect([results.length, results.at(-1)]).toEqual([33_333 + 30, 36_000]);
  expect(header).toContain('7,912 events are left out</a> after the first 33,333 tool calls');
  expect(header).toContain('2 assessments are left out');
  expect(header).toContain('Forty-two');
  const ids = (pattern) => [...html.matchAll(pattern)].map(([, id]) => id);
  expect(ids(/ id="(.+?)"/g)).toEqual(['alarm-3', 'gap', 'alarm-35000', 'alarm-36000']);
  expect(ids(/ href="#(alarm.+?)"/g)).toEqual(['alarm-3', 'alarm-35000', 'alarm-36000']);
});

test('a verdict that comes later does not lengthen the run', () => {
  const at = (type, timestamp, more) => event({ type, timestamp, ...more });
  const page = new Page().add([
    at('session_started', '2026-01-05T10:00:00Z'),
    at('session_ended', '2026-01-05T10:00:30Z'),
    at('verdict_given', '2026-01-07T10:00:00Z', { outcome: 'success' }),
  ]);
  expect(page.html()).toContain('<dt>Elapsed</dt><dd>30.0s</dd>');
});
