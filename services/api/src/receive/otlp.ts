import { InvalidDataError, isJsonObject, JsonBudget, type JsonObject, messageOf } from '@trimtab/events';
import { decodeLogsRequest, decodeTraceRequest, TraceReceiver } from '@trimtab/formats/otlp';
import { HttpError } from '../http-error.ts';
import type { Intake } from '../intake.ts';
import { as413, MAX_BODY_JSON, readBody, type Upload } from './body.ts';
import { decodeText, punctuationDecoder } from './decode-text.ts';

export const PROTOBUF = 'application/x-protobuf';
/** Spans, or log records, in one request. */
const MAX_ITEMS = 100_000;
const MAX_PROTOBUF_FIELDS = 2_000_000;
const MAX_REASONS = 5;

const SIGNALS = {
  traces: { listField: 'resourceSpans', decode: decodeTraceRequest, read: 'read' },
  logs: { listField: 'resourceLogs', decode: decodeLogsRequest, read: 'readLogs' },
} as const;

type Signal = keyof typeof SIGNALS;

function parseJsonRequest(bytes: Buffer, listField: string): JsonObject {
  let json: unknown;
  try {
    json = bytes.length === 0 ? {} : JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InvalidDataError('', `the body is not valid JSON: ${messageOf(error)}`);
  }
  if (!isJsonObject(json)) throw new InvalidDataError('', `the body must be a JSON object with ${listField}`);
  if (json[listField] != null && !Array.isArray(json[listField]))
    throw new InvalidDataError(listField, 'must be a list');
  return json;
}

async function readRequest(upload: Upload, signal: Signal): Promise<JsonObject> {
  const { decode, listField } = SIGNALS[signal];
  const type = upload.mediaType;
  if (type !== PROTOBUF && type !== 'application/json')
    throw new HttpError(415, 'unsupported_type', `Content-Type must be ${PROTOBUF} or application/json.`);
  const budget = new JsonBudget(MAX_BODY_JSON);
  const punctuationOf = punctuationDecoder();
  const body =
    type === PROTOBUF
      ? decode(await readBody(upload), MAX_PROTOBUF_FIELDS)
      : parseJsonRequest(await readBody(upload, (chunk) => budget.write(punctuationOf(chunk))), listField);
  // Attributes carry messages and arguments as JSON text.
  budget.spendOnStrings(body);
  return body;
}

/** Gives a function that stores an export request's events, and says how many items it could not take and why. */
export function createOtlpReceiver(intake: Intake) {
  const receiver = new TraceReceiver();

  async function read(upload: Upload, signal: Signal) {
    try {
      return receiver[SIGNALS[signal].read](await readRequest(upload, signal), upload.project, MAX_ITEMS);
    } catch (error) {
      throw as413(error);
    }
  }

  return async function receiveOtlp(upload: Upload, signal: Signal) {
    const { events, rejected } = await read(upload, signal);
    await intake(events);
    return { rejected: rejected.length, reasons: [...new Set(rejected)].slice(0, MAX_REASONS) };
  };
}
