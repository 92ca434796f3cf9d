import {
  cutText,
  isJsonObject,
  type Json,
  type JsonObject,
  MAX_MICROS,
  type Micros,
  parseTime,
  TooLargeError,
} from '@trimtab/events';
import * as pick from '../pick.ts';

export type Attributes = Readonly<Record<string, Json | undefined>>;

/** A span, whichever encoding it came in. */
export interface Span {
  readonly traceId: string;
  readonly spanId: string;
  readonly parentId: string | undefined;
  readonly name: string;
  readonly start: Micros | undefined;
  readonly end: Micros | undefined;
  readonly attributes: Attributes;
  readonly resource: Attributes;
  /** What went wrong, possibly as an empty text. Undefined when nothing did. */
  readonly error: string | undefined;
}

const MAX_VALUE_DEPTH = 32;
/** V8 hashes a much longer key by its length alone, and many of one length would take quadratic time. */
const MAX_KEY_LENGTH = 16_000;
const TRACE_ID_BYTES = 16;
const SPAN_ID_BYTES = 8;

/** How protobufjs decodes a 64-bit integer. */
const isLong = (value: unknown): value is { low: number; high: number } =>
  isJsonObject(value) && typeof value.low === 'number' && typeof value.high === 'number';

function unwrap(wrapped: JsonObject, depth: number): Json | undefined {
  if (depth > MAX_VALUE_DEPTH) return undefined;
  // Only own keys: a decoded message inherits a default for each kind of value.
  for (const kind of Object.keys(wrapped)) {
    const value: unknown = wrapped[kind];
    if (value === null) continue;
    if (kind === 'stringValue' || kind === 'boolValue') return value as Json;
    if (kind === 'intValue' || kind === 'doubleValue')
      return isLong(value) ? value.high * 2 ** 32 + (value.low >>> 0) : pick.number(value);
    if (kind === 'arrayValue')
      return pick.objects(pick.object(value).values).map((item) => unwrap(item, depth + 1) ?? null);
    if (kind === 'kvlistValue') return { ...attributesOf(pick.object(value).values, depth + 1) };
  }
  return undefined;
}

function attributesOf(source: unknown, depth = 0): Attributes {
  if (!Array.isArray(source)) return pick.object(source);
  const attributes: Record<string, Json | undefined> = Object.create(null);
  for (const pair of source) {
    const { key, value } = pick.object(pair);
    if (typeof key === 'string') attributes[cutText(key, MAX_KEY_LENGTH)] = unwrap(pick.object(value), depth);
  }
  return attributes;
}

/** Lower-case hex, from bytes, hex or base64. Undefined for the all-zero id and for anything else. */
function idOf(value: unknown, bytes: number): string | undefined {
  let hex = '';
  if (value instanceof Uint8Array)
    hex = Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex');
  else if (typeof value === 'string') {
    const digits = /^(?:0x)?([\da-f]+)$/i.exec(value)?.[1];
    // Tempo and Jaeger drop leading zeros.
    hex = digits
      ? digits.toLowerCase().padStart(bytes * 2, '0')
      : Buffer.from(value, 'base64').toString('hex');
  }
  return hex.length === bytes * 2 && /[^0]/.test(hex) ? hex : undefined;
}

function microsOf(nanos: unknown): Micros | undefined {
  let micros: number | undefined;
  if (isLong(nanos)) micros = Number(((BigInt(nanos.high >>> 0) << 32n) | BigInt(nanos.low >>> 0)) / 1000n);
  else if (typeof nanos === 'number') micros = Math.floor(nanos / 1000);
  else if (typeof nanos === 'string')
    micros = /^\d+$/.test(nanos) ? Number(nanos.slice(0, -3)) : parseTime(nanos);
  return micros !== undefined && micros > 0 && micros < MAX_MICROS ? micros : undefined;
}

function errorOf(span: JsonObject, attributes: Attributes): string | undefined {
  const status = pick.object(span.status);
  const code = status.code ?? status.status_code;
  const type = pick.string(attributes['error.type'] ?? attributes['exception.type']);
  if (pick.number(code) !== 2 && !(typeof code === 'string' && code.endsWith('ERROR')) && !type)
    return undefined;
  const event = pick.objects(span.events ?? span.span_events).findLast(({ name }) => name === 'exception');
  const thrown = attributesOf(event?.attributes)['exception.message'] ?? attributes['exception.message'];
  return pick.string(status.message ?? status.description) ?? pick.string(thrown) ?? type ?? '';
}

function spanOf(span: JsonObject, resource: Attributes): Span | string {
  const context = pick.object(span.context);
  const traceId = idOf(span.traceId ?? span.trace_id ?? context.trace_id, TRACE_ID_BYTES);
  const spanId = idOf(span.spanId ?? span.span_id ?? context.span_id, SPAN_ID_BYTES);
  if (!traceId) return `a span's trace id is not ${TRACE_ID_BYTES} bytes, or is all zeros`;
  if (!spanId) return `a span's id is not ${SPAN_ID_BYTES} bytes, or is all zeros`;
  const attributes = attributesOf(span.attributes);
  return {
    traceId,
    spanId,
    parentId: idOf(span.parentSpanId ?? span.parent_span_id ?? span.parent_id, SPAN_ID_BYTES),
    name: pick.text(span.name),
    start: microsOf(span.startTimeUnixNano ?? span.start_time_unix_nano) ?? parseTime(span.start_time),
    end: microsOf(span.endTimeUnixNano ?? span.end_time_unix_nano) ?? parseTime(span.end_time),
    attributes,
    resource,
    error: errorOf(span, attributes),
  };
}

const groupsOf = (value: JsonObject) => value.resourceSpans ?? value.resource_spans ?? value.batches;
const isBareSpan = (value: JsonObject) =>
  'name' in value && Boolean(value.spanId ?? value.span_id ?? pick.object(value.context).span_id);

/** Whether this is an export request, Tempo's older form of one, or a single span as SDKs print it. */
export function holdsSpans(value: JsonObject): boolean {
  return Array.isArray(groupsOf(value)) || isBareSpan(value);
}

/** Only ids and labels are read from a resource. A long one is hashed here, once, and not for each of its spans. */
function resourceOf(resource: unknown): Attributes {
  const entries = Object.entries(attributesOf(pick.object(resource).attributes));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'string' ? pick.id(value) : value]),
  );
}

/** Throws TooLargeError past `maxSpans`, which counts the rejected too. */
export function readSpans(
  value: JsonObject,
  onReject: (reason: string) => void,
  maxSpans = Number.POSITIVE_INFINITY,
): Span[] {
  const spans: Span[] = [];
  let count = 0;
  function add(list: unknown, resource: Attributes): void {
    if (!Array.isArray(list)) return;
    count += list.length;
    if (count > maxSpans) throw new TooLargeError(`A request may hold at most ${maxSpans} spans.`);
    for (const source of list) {
      const span = spanOf(pick.object(source), resource);
      if (typeof span === 'string') onReject(span);
      else spans.push(span);
    }
  }
  if (isBareSpan(value)) add([value], resourceOf(value.resource));
  for (const group of pick.objects(groupsOf(value))) {
    const scopes = group.scopeSpans ?? group.scope_spans ?? group.instrumentationLibrarySpans;
    const resource = resourceOf(group.resource);
    for (const scope of pick.objects(scopes)) add(scope.spans, resource);
  }
  return spans;
}
