import { InvalidDataError, type JsonObject, messageOf, TooLargeError } from '@trimtab/events';
import protobuf from 'protobufjs';

// The fields of OTLP's messages that we use. A decoder passes over the rest.
const { root } = protobuf.parse(`
  syntax = "proto3";
  message TraceRequest { repeated ResourceSpans resource_spans = 1; }
  message ResourceSpans { Resource resource = 1; repeated ScopeSpans scope_spans = 2; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeSpans { Scope scope = 1; repeated Span spans = 2; }
  message Scope { string name = 1; }
  message Span {
    bytes trace_id = 1; bytes span_id = 2; bytes parent_span_id = 4; string name = 5;
    fixed64 start_time_unix_nano = 7; fixed64 end_time_unix_nano = 8;
    repeated KeyValue attributes = 9; repeated SpanEvent events = 11; SpanStatus status = 15; fixed32 flags = 16;
  }
  message SpanEvent { string name = 2; repeated KeyValue attributes = 3; }
  message SpanStatus { string message = 2; int32 code = 3; }

  message LogsRequest { repeated ResourceLogs resource_logs = 1; }
  message ResourceLogs { Resource resource = 1; repeated ScopeLogs scope_logs = 2; }
  message ScopeLogs { repeated LogRecord log_records = 2; }
  message LogRecord {
    fixed64 time_unix_nano = 1; AnyValue body = 5; repeated KeyValue attributes = 6; bytes trace_id = 9;
    bytes span_id = 10; fixed64 observed_time_unix_nano = 11; string event_name = 12;
  }

  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string string_value = 1; bool bool_value = 2; int64 int_value = 3; double double_value = 4;
      ArrayValue array_value = 5; KeyValueList kvlist_value = 6; bytes bytes_value = 7;
    }
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }

  message Response { PartialSuccess partial_success = 1; }
  message PartialSuccess { int64 rejected_spans = 1; string error_message = 2; }
  message LogsResponse { LogsPartialSuccess partial_success = 1; }
  message LogsPartialSuccess { int64 rejected_log_records = 1; string error_message = 2; }
  message Status { int32 code = 1; string message = 2; }
`);

/** Stops a decoder at a number of fields. Two bytes of input can become an object of 200. */
class BoundedReader extends protobuf.BufferReader {
  readonly #maxFields: number;
  #reads = 0;

  constructor(bytes: Uint8Array, maxFields: number) {
    super(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    this.#maxFields = maxFields;
  }

  /** A message or a string takes two of these reads, for its tag and its length. A number takes less. */
  override uint32(): number {
    if (++this.#reads > 2 * this.#maxFields)
      throw new TooLargeError(`The protobuf is over the limit of ${this.#maxFields} fields.`);
    return super.uint32();
  }
}

function decode(type: string, signal: string, bytes: Uint8Array, maxFields: number): JsonObject {
  try {
    return root.lookupType(type).decode(new BoundedReader(bytes, maxFields)) as unknown as JsonObject;
  } catch (error) {
    if (error instanceof TooLargeError) throw error;
    throw new InvalidDataError(
      '',
      `the body is not an OTLP ${signal} request in protobuf: ${messageOf(error)}`,
    );
  }
}

/** An ExportTraceServiceRequest, in the shape of its JSON form. Throws TooLargeError past `maxFields`. */
export function decodeTraceRequest(bytes: Uint8Array, maxFields = Number.POSITIVE_INFINITY): JsonObject {
  return decode('TraceRequest', 'trace', bytes, maxFields);
}

/** The same for an ExportLogsServiceRequest. */
export function decodeLogsRequest(bytes: Uint8Array, maxFields = Number.POSITIVE_INFINITY): JsonObject {
  return decode('LogsRequest', 'logs', bytes, maxFields);
}

/** The answer to an export of traces or of logs, or a google.rpc.Status, from its JSON form. */
export function encodeAnswer(type: 'Response' | 'LogsResponse' | 'Status', json: JsonObject): Buffer {
  const message = root.lookupType(type);
  return Buffer.from(message.encode(message.fromObject(json)).finish());
}

export function decodeStatus(bytes: Uint8Array): { code: number; message: string } {
  return root.lookupType('Status').decode(bytes) as unknown as { code: number; message: string };
}
