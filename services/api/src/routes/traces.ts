import { InvalidDataError, isJsonObject, JsonBudget, type JsonObject, messageOf } from '@trimtab/events';
import { decodeTraceRequest, encodeAnswer, TraceReceiver } from '@trimtab/formats/otlp';
import type { FastifyRequest } from 'fastify';
import { Counter } from 'prom-client';
import { z } from 'zod';
import { as413, MAX_BODY_BYTES, MAX_BODY_JSON, readBody, takeRawBodies } from '../body.ts';
import type { Routes } from '../context.ts';
import { decodeText, punctuationDecoder } from '../decode-text.ts';
import { errorResponses, HttpError } from '../errors.ts';

const PROTOBUF = 'application/x-protobuf';
const MAX_SPANS = 100_000;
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

const mediaTypeOf = (request: FastifyRequest) =>
  request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();

function parseJsonRequest(bytes: Buffer): JsonObject {
  let json: unknown;
  try {
    json = bytes.length === 0 ? {} : JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InvalidDataError('', `the body is not valid JSON: ${messageOf(error)}`);
  }
  if (!isJsonObject(json))
    throw new InvalidDataError('', 'the body must be a JSON object with resourceSpans');
  if (json.resourceSpans != null && !Array.isArray(json.resourceSpans))
    throw new InvalidDataError('resourceSpans', 'must be a list');
  return json;
}

async function readRequest(request: FastifyRequest): Promise<JsonObject> {
  const type = mediaTypeOf(request);
  if (type !== PROTOBUF && type !== 'application/json')
    throw new HttpError(415, 'unsupported_type', `Content-Type must be ${PROTOBUF} or application/json.`);
  const budget = new JsonBudget(MAX_BODY_JSON);
  const decode = punctuationDecoder();
  const body =
    type === PROTOBUF
      ? decodeTraceRequest(await readBody(request), MAX_PROTOBUF_FIELDS)
      : parseJsonRequest(await readBody(request, (chunk) => budget.write(decode(chunk))));
  // Attributes carry messages and arguments as JSON text.
  budget.spendOnStrings(body);
  return body;
}

export const traceRoutes: Routes = (app, { intake, metrics }) => {
  const receiver = new TraceReceiver();
  const rejectedSpans = new Counter({
    name: 'trimtab_otlp_rejected_spans_total',
    help: 'Spans that were answered with a partial success.',
    registers: [metrics],
  });
  takeRawBodies(app);

  async function readSpans(request: FastifyRequest) {
    try {
      return receiver.read(await readRequest(request), request.project, MAX_SPANS);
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
    return encodeAnswer(failed ? 'Status' : 'Response', json);
  });

  app.post(
    '/v1/traces',
    {
      config: { role: 'ingest' },
      bodyLimit: MAX_BODY_BYTES,
      schema: {
        summary: 'Record OpenTelemetry spans',
        description:
          'OTLP/HTTP: an ExportTraceServiceRequest as application/x-protobuf or application/json, gzipped or not. The answer has the same encoding, and comes once the events are durable.',
        tags: ['events'],
        response: {
          200: z.object({
            partialSuccess: z
              .object({ rejectedSpans: z.string(), errorMessage: z.string() })
              .optional()
              .describe('Set when some spans could not be taken. The others are stored.'),
          }),
          ...errorResponses,
        },
      },
    },
    async (request) => {
      const { events, rejected } = await readSpans(request);
      await intake(events);
      if (rejected.length === 0) return {};
      rejectedSpans.inc(rejected.length);
      const errorMessage = [...new Set(rejected)].slice(0, 5).join('; ');
      return { partialSuccess: { rejectedSpans: String(rejected.length), errorMessage } };
    },
  );
};
