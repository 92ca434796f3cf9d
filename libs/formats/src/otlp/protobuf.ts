import { InvalidDataError, type JsonObject, messageOf } from '@trimtab/events';
import protobuf from 'protobufjs';

// The fields of OTLP's trace messages that we use. A decoder passes over the rest.
const { root } = protobuf.parse(`
  syntax = "proto3";
  message Request { repeated ResourceSpans resource_spans = 1; }
  message ResourceSpans { Resource resource = 1; repeated ScopeSpans scope_spans = 2; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeSpans { repeated Span spans = 2; }
  message Span {
    bytes trace_id = 1; bytes span_id = 2; bytes parent_span_id = 4; string name = 5;
    fixed64 start_time_unix_nano = 7; fixed64 end_time_unix_nano = 8;
    repeated KeyValue attributes = 9; repeated SpanEvent events = 11; SpanStatus status = 15;
  }
  message SpanEvent { string name = 2; repeated KeyValue attributes = 3; }
  message SpanStatus { string message = 2; int32 code = 3; }
  message KeyValue { string key = 1; AnyValue value = 2; }
  message AnyValue {
    oneof value {
      string string_value = 1; bool bool_value = 2; int64 int_value = 3; double double_value = 4;
      ArrayValue array_value = 5; KeyValueList kvlist_value = 6;
    }
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }

  message Response { PartialSuccess partial_success = 1; }
  message PartialSuccess { int64 rejected_spans = 1; string error_message = 2; }
  message Status { int32 code = 1; string message = 2; }
`);

const request = root.lookupType('Request');

/** An ExportTraceServiceRequest, in the shape of its JSON form. */
export function decodeTraceRequest(bytes: Uint8Array): JsonObject {
  try {
    return request.decode(bytes) as unknown as JsonObject;
  } catch (error) {
    throw new InvalidDataError('', `the body is not an OTLP trace request in protobuf: ${messageOf(error)}`);
  }
}

/** An ExportTraceServiceResponse or a google.rpc.Status, from its JSON form. */
export function encodeAnswer(type: 'Response' | 'Status', json: JsonObject): Buffer {
  const message = root.lookupType(type);
  return Buffer.from(message.encode(message.fromObject(json)).finish());
}
