import { readFileSync } from 'node:fs';
import { TraceReceiver } from '../src/otlp/index.ts';
import { at, request, span, story, TRACE } from './samples.ts';

/** The lines of a file that a real instrumentation wrote. `capture/capture.py` says how. */
export const captured = (name) =>
  readFileSync(new URL(`fixtures/spans/${name}.jsonl`, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The events of these batches, each once, as a server would store them. A batch is a request or a list of spans. */
export function receive(...batches) {
  const receiver = new TraceReceiver();
  const events = batches.flatMap((batch) => {
    if (batch.resourceLogs) return receiver.readLogs(batch, 'default').events;
    return receiver.read(Array.isArray(batch) ? request(...batch) : batch, 'default').events;
  });
  return [...new Map(events.map((event) => [`${event.session_id} ${event.event_id}`, event])).values()];
}

export const ofType = (events, type) => events.filter((event) => event.type === type);

/** Each session's story, in the order in which they began. A child is named after its parent. */
export function stories(events) {
  const sessions = {};
  for (const event of events) {
    const parent = events.find(
      (e) => e.session_id === event.session_id && e.parent_session_id,
    )?.parent_session_id;
    const name = parent ? `child of ${parent}` : event.session_id;
    const [line] = story([{ ...event, depth: 0, child_session_id: '', error: '' }]);
    sessions[name] ??= [];
    sessions[name].push(
      event.type === 'session_ended' && event.stop_reason ? `${line} ${event.stop_reason}` : line,
    );
  }
  return sessions;
}

export function anyValue(value) {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'number') return { intValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return { kvlistValue: { values: keyValues(value) } };
}

export const keyValues = (object) =>
  Object.entries(object).map(([key, value]) => ({ key, value: anyValue(value) }));

/** A log record that was written inside the span of this number. */
export const log = (id, eventName, body, attributes = {}) => ({
  traceId: TRACE,
  spanId: span(id, 0, [0, 0], {}).spanId,
  timeUnixNano: `${Date.parse(at(0))}000000`,
  eventName,
  body: body && anyValue(body),
  attributes: keyValues(attributes),
});

export const logs = (...logRecords) => ({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
