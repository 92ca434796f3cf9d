import type { StoredEvent } from '../api/history.ts';
import type { Assessment } from '../api/types.generated.ts';

export interface EventRow {
  readonly key: string;
  readonly event: StoredEvent;
  /** For a tool's result, the event that issued the call, where the run has one. */
  readonly request?: StoredEvent<'tool_requested'>;
  readonly assessment?: undefined;
}

export interface AssessmentRow {
  readonly key: string;
  readonly assessment: Assessment;
  readonly event?: undefined;
}

export type Row = EventRow | AssessmentRow;

export const callKey = (callIndex: number | string) => `call:${callIndex}`;
export const assessmentKey = (id: string) => `assessment:${id}`;
export const callIndexOf = (row: Row) => (row.event ?? row.assessment).call_index;

/** Pairs each tool result with its request: by the call's id, or else in order among calls of one tool. */
function pairRequests(events: readonly StoredEvent[]) {
  const waiting = new Map<string, StoredEvent<'tool_requested'>[]>();
  const requests = new Map<StoredEvent, StoredEvent<'tool_requested'>>();
  for (const event of events) {
    if (event.type !== 'tool_requested' && event.type !== 'tool_invoked') continue;
    const key = event.call_id ?? event.name;
    const queue = waiting.get(key) ?? [];
    waiting.set(key, queue);
    const request = event.type === 'tool_invoked' ? queue.shift() : void queue.push(event);
    if (request) requests.set(event, request);
  }
  return requests;
}

/** Between two tool calls an assessment may have been caused by any event. Where the api cannot say which, its time does. */
function firedBy({ call_index, event_index, timestamp }: Assessment, event: StoredEvent): boolean {
  if (call_index !== event.call_index) return false;
  if (event_index !== undefined) return event_index <= event.event_index;
  return !timestamp || !event.timestamp || Date.parse(event.timestamp) >= Date.parse(timestamp);
}

/** The timeline: events in log order, with each assessment after the event that caused it. */
export function buildRows(events: readonly StoredEvent[], assessments: readonly Assessment[]): Row[] {
  const requests = pairRequests(events);
  const answered = new Set<StoredEvent>(requests.values());
  const pending = assessments.toSorted((a, b) => a.call_index - b.call_index).reverse();
  const rows: Row[] = [];

  function placeWhile(due: (assessment: Assessment) => boolean): void {
    for (let next = pending.at(-1); next && due(next); next = pending.at(-1)) {
      rows.push({ key: assessmentKey(next.assessment_id), assessment: next });
      pending.pop();
    }
  }

  for (const event of events) {
    placeWhile(({ call_index }) => call_index < event.call_index);
    // The gutter shows where an iteration begins, so its bounds need no rows.
    if (!answered.has(event) && event.type !== 'iteration_started' && event.type !== 'iteration_ended') {
      const key = event.type === 'tool_invoked' ? callKey(event.call_index) : `event:${event.event_index}`;
      rows.push({ key, event, request: requests.get(event) });
    }
    placeWhile((assessment) => firedBy(assessment, event));
  }
  placeWhile(({ call_index }) => call_index <= (events.at(-1)?.call_index ?? -1));
  return rows;
}

/** The rows that begin an iteration, each with its number. */
export function iterationStarts(rows: readonly Row[]): Map<Row, number> {
  const starts = new Map<Row, number>();
  let current: number | undefined;
  for (const row of rows) {
    const iteration = row.event?.iteration;
    if (iteration !== undefined && iteration !== current) starts.set(row, iteration);
    current = iteration ?? current;
  }
  return starts;
}
