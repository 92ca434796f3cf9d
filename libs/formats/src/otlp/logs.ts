import { type JsonObject, type Micros, TooLargeError } from '@trimtab/events';
import * as pick from '../pick.ts';
import type { SpanEvent } from './spans.ts';
import {
  type Attributes,
  attributesOf,
  idOf,
  microsOf,
  resourceOf,
  SPAN_ID_BYTES,
  TRACE_ID_BYTES,
  unwrap,
} from './values.ts';

export interface LogRecord extends SpanEvent {
  /** Of the span that it was written in, if any. */
  readonly traceId: string | undefined;
  readonly spanId: string | undefined;
  readonly time: Micros | undefined;
  readonly resource: Attributes;
}

const CLAUDE_CODE_EVENT = /^claude_code\.\w{1,64}$/;

function recordOf(record: JsonObject, resource: Attributes): LogRecord {
  const attributes = attributesOf(record.attributes);
  const body = unwrap(pick.object(record.body));
  // Claude Code has an event's full name in the body alone.
  const name =
    typeof body === 'string' && CLAUDE_CODE_EVENT.test(body)
      ? body
      : (pick.string(record.eventName ?? record.event_name) ?? pick.string(attributes['event.name']));
  return {
    name: name ?? '',
    attributes,
    body,
    traceId: idOf(record.traceId ?? record.trace_id, TRACE_ID_BYTES),
    spanId: idOf(record.spanId ?? record.span_id, SPAN_ID_BYTES),
    time:
      microsOf(record.timeUnixNano ?? record.time_unix_nano) ??
      microsOf(record.observedTimeUnixNano ?? record.observed_time_unix_nano),
    resource,
  };
}

const groupsOf = (value: JsonObject) => value.resourceLogs ?? value.resource_logs;

export const holdsLogs = (value: JsonObject): boolean => Array.isArray(groupsOf(value));

/** The records of an export request that speak of an agent. Throws TooLargeError past `maxRecords` of any kind. */
export function readLogs(value: JsonObject, maxRecords = Number.POSITIVE_INFINITY): LogRecord[] {
  const records: LogRecord[] = [];
  let count = 0;
  for (const group of pick.objects(groupsOf(value))) {
    const resource = resourceOf(group.resource);
    for (const scope of pick.objects(group.scopeLogs ?? group.scope_logs)) {
      const list = pick.objects(scope.logRecords ?? scope.log_records);
      count += list.length;
      if (count > maxRecords)
        throw new TooLargeError(`A request may hold at most ${maxRecords} log records.`);
      for (const source of list) {
        const record = recordOf(source, resource);
        if (/^(?:gen_ai|claude_code)\./.test(record.name)) records.push(record);
      }
    }
  }
  return records;
}
