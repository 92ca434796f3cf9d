import { InvalidDataError, isJsonObject, JsonBudget, type JsonObject, messageOf } from '@trimtab/events';
import { decodeLogsRequest, decodeTraceRequest, encodeAnswer, TraceReceiver } from '@trimtab/formats/otlp';
import type { FastifyRequest } from 'fastify';
import { Counter } from 'prom-client';
import { z } from 'zod';
import { as413, MAX_BODY_BYTES, MAX_BODY_JSON, readBody, takeRawBodies } from '../body.ts';
import type { Routes } from '../context.ts';
import { decodeText, punctuationDecoder } from '../decode-text.ts';
import { errorResponses, HttpError } from '../errors.ts';

const PROTOBUF = 'application/x-protobuf';
/** Spans, or log records, in one request. */
const MAX_ITEMS = 100_000;
const MAX_PROTOBUF_FIELDS = 2_000_000;

/** The google.rpc.Code of each HTTP status. Any other is INTERNAL. */
const RPC_CODES: Readonly<Record<number, number>> = {
  400: 3,
  401: 16,
  403: 7,
  413: 8,
  415: 3,
  429: 8,
  503: 14,
};
const INTERNAL = 13;

const SIGNALS = [
  {
    url: '/v1/traces',
    items: 'spans',
    request: 'ExportTraceServiceRequest',
    listField: 'resourceSpans',
    rejectedField: 'rejectedSpans',
    decode: decodeTraceRequest,
    read: 'read',
  },
  {
    url: '/v1/logs',
    items: 'log records',
    request: 'ExportLogsServiceRequest',
    listField: 'resourceLogs',
    rejectedField: 'rejectedLogRecords',
    decode: decodeLogsRequest,
    read: 'readLogs',
  },
] as const;

type Signal = (typeof SIGNALS)[number];

const mediaTypeOf = (request: FastifyRequest) =>
  request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();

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

async function readRequest(request: FastifyRequest, { decode, listField }: Signal): Promise<JsonObject> {
  const type = mediaTypeOf(request);
  if (type !== PROTOBUF && type !== 'application/json')
    throw new HttpError(415, 'unsupported_type', `Content-Type must be ${PROTOBUF} or application/json.`);
  const budget = new JsonBudget(MAX_BODY_JSON);
  const punctuationOf = punctuationDecoder();
  const body =
    type === PROTOBUF
      ? decode(await readBody(request), MAX_PROTOBUF_FIELDS)
      : parseJsonRequest(await readBody(request, (chunk) => budget.write(punctuationOf(chunk))), listField);
  // Attributes carry messages and arguments as JSON text.
  budget.spendOnStrings(body);
  return body;
}

export const traceRoutes: Routes = (app, { intake, metrics }) => {
  const receiver = new TraceReceiver();
  const rejectedSpans = new Counter({
    name: 'trimtab_otlp_rejected_spans_total',
    help: 'Spans and log records that were answered with a partial success.',
    registers: [metrics],
  });
  takeRawBodies(app);

  async function receive(request: FastifyRequest, signal: Signal) {
    try {
      return receiver[signal.read](await readRequest(request, signal), request.project, MAX_ITEMS);
    } catch (error) {
      throw as413(error);
    }
  }

  // OTLP answers in the request's encoding, and a failure as a google.rpc.Status, whichever layer refused.
  app.addHook('onSend', async (request, reply, payload) => {
    if (typeof payload !== 'string') return payload;
    const failed = reply.statusCode >= 400;
    const json = { ...(failed && { code: RPC_CODES[reply.statusCode] ?? INTERNAL }), ...JSON.parse(payload) };
    if (mediaTypeOf(request) !== PROTOBUF) return JSON.stringify(json);
    reply.type(PROTOBUF);
    if (failed) return encodeAnswer('Status', json);
    return encodeAnswer(request.routeOptions.url === '/v1/logs' ? 'LogsResponse' : 'Response', json);
  });

  for (const signal of SIGNALS)
    app.post(
      signal.url,
      {
        config: { role: 'ingest' },
        bodyLimit: MAX_BODY_BYTES,
        schema: {
          summary: `Record OpenTelemetry ${signal.items}`,
          description: `OTLP/HTTP: an ${signal.request} as application/x-protobuf or application/json, gzipped or not. The answer has the same encoding, and comes once the events are durable.`,
          tags: ['events'],
          response: {
            200: z.object({
              partialSuccess: z
                .object({ [signal.rejectedField]: z.string(), errorMessage: z.string() })
                .optional()
                .describe(`Set when some ${signal.items} could not be taken. The others are stored.`),
            }),
            ...errorResponses,
          },
        },
      },
      async (request) => {
        const { events, rejected } = await receive(request, signal);
        await intake(events);
        if (rejected.length === 0) return {};
        rejectedSpans.inc(rejected.length);
        const errorMessage = [...new Set(rejected)].slice(0, 5).join('; ');
        return { partialSuccess: { [signal.rejectedField]: String(rejected.length), errorMessage } };
      },
    );
};
