import { type Json, type JsonObject, type Micros, parseTime, TooLargeError } from '@trimtab/events';
import * as pick from '../pick.ts';
import {
  type Attributes,
  attributesOf,
  idOf,
  microsOf,
  resourceOf,
  SPAN_ID_BYTES,
  TRACE_ID_BYTES,
} from './values.ts';

/** An event of a span, or a log record that was written inside one. */
export interface SpanEvent {
  readonly name: string;
  readonly attributes: Attributes;
  readonly body?: Json;
}

/** A span, whichever encoding it came in. */
export interface Span {
  readonly traceId: string;
  readonly spanId: string;
  readonly parentId: string | undefined;
  /** Its parent is in another process, which may send its spans elsewhere. */
  readonly hasRemoteParent?: boolean;
  readonly name: string;
  /** The instrumentation that made it. */
  readonly scope?: string;
  readonly start: Micros | undefined;
  readonly end: Micros | undefined;
  readonly attributes: Attributes;
  readonly resource: Attributes;
  readonly events: readonly SpanEvent[];
  /** What went wrong, possibly as an empty text. Undefined when nothing did. */
  readonly error: string | undefined;
}

const REMOTE_PARENT_FLAG = 0x200;

function errorOf(span: JsonObject, attributes: Attributes, events: readonly SpanEvent[]): string | undefined {
  const status = pick.object(span.status);
  const code = status.code ?? status.status_code;
  const type = pick.string(attributes['error.type'] ?? attributes['exception.type']);
  if (pick.number(code) !== 2 && !(typeof code === 'string' && code.endsWith('ERROR')) && !type)
    return undefined;
  const event = events.findLast(({ name }) => name === 'exception');
  const thrown = event?.attributes['exception.message'] ?? attributes['exception.message'];
  return pick.string(status.message ?? status.description) ?? pick.string(thrown) ?? type ?? '';
}

function spanOf(span: JsonObject, resource: Attributes, scope: string | undefined): Span | string {
  const context = pick.object(span.context);
  const traceId = idOf(span.traceId ?? span.trace_id ?? context.trace_id, TRACE_ID_BYTES);
  const spanId = idOf(span.spanId ?? span.span_id ?? context.span_id, SPAN_ID_BYTES);
  if (!traceId) return `a span's trace id is not ${TRACE_ID_BYTES} bytes, or is all zeros`;
  if (!spanId) return `a span's id is not ${SPAN_ID_BYTES} bytes, or is all zeros`;
  const attributes = attributesOf(span.attributes);
  const events = pick.objects(span.events ?? span.span_events).map((event) => ({
    name: pick.string(event.name ?? event.event_name) ?? '',
    attributes: attributesOf(event.attributes),
  }));
  return {
    traceId,
    spanId,
    parentId: idOf(span.parentSpanId ?? span.parent_span_id ?? span.parent_id, SPAN_ID_BYTES),
    hasRemoteParent: ((pick.number(span.flags) ?? 0) & REMOTE_PARENT_FLAG) !== 0,
    name: pick.text(span.name),
    scope,
    start: microsOf(span.startTimeUnixNano ?? span.start_time_unix_nano) ?? parseTime(span.start_time),
    end: microsOf(span.endTimeUnixNano ?? span.end_time_unix_nano) ?? parseTime(span.end_time),
    attributes,
    resource,
    events,
    error: errorOf(span, attributes, events),
  };
}

const groupsOf = (value: JsonObject) => value.resourceSpans ?? value.resource_spans ?? value.batches;
const isBareSpan = (value: JsonObject) =>
  'name' in value && Boolean(value.spanId ?? value.span_id ?? pick.object(value.context).span_id);

/** Whether this is an export request, Tempo's older form of one, or a single span as SDKs print it. */
export function holdsSpans(value: JsonObject): boolean {
  return Array.isArray(groupsOf(value)) || isBareSpan(value);
}

/** Throws TooLargeError past `maxSpans`, which counts the rejected too. */
export function readSpans(
  value: JsonObject,
  onReject: (reason: string) => void,
  maxSpans = Number.POSITIVE_INFINITY,
): Span[] {
  const spans: Span[] = [];
  let count = 0;
  function add(list: unknown, resource: Attributes, scope: unknown): void {
    if (!Array.isArray(list)) return;
    count += list.length;
    if (count > maxSpans) throw new TooLargeError(`A request may hold at most ${maxSpans} spans.`);
    const scopeName = pick.id(pick.object(scope).name);
    for (const source of list) {
      const span = spanOf(pick.object(source), resource, scopeName);
      if (typeof span === 'string') onReject(span);
      else spans.push(span);
    }
  }
  if (isBareSpan(value)) add([value], resourceOf(value.resource), value.scope);
  for (const group of pick.objects(groupsOf(value))) {
    const scopes = group.scopeSpans ?? group.scope_spans ?? group.instrumentationLibrarySpans;
    const resource = resourceOf(group.resource);
    for (const scope of pick.objects(scopes)) add(scope.spans, resource, scope.scope);
  }
  return spans;
}
