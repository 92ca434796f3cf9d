import { encodeAnswer } from '@trimtab/formats/otlp';
import { Counter } from 'prom-client';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses } from '../errors.ts';
import { MAX_BODY_BYTES, mediaTypeOf, takeRawBodies, uploadOf } from '../receive/body.ts';
import { PROTOBUF } from '../receive/otlp.ts';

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
  { name: 'traces', items: 'spans', request: 'ExportTraceServiceRequest', rejectedField: 'rejectedSpans' },
  {
    name: 'logs',
    items: 'log records',
    request: 'ExportLogsServiceRequest',
    rejectedField: 'rejectedLogRecords',
  },
] as const;

export const traceRoutes: Routes = (app, { receivers, metrics }) => {
  const rejectedSpans = new Counter({
    name: 'trimtab_otlp_rejected_spans_total',
    help: 'Spans and log records that were answered with a partial success.',
    registers: [metrics],
  });
  takeRawBodies(app);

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
      `/v1/${signal.name}`,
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
        const { rejected, reasons } = await receivers.otlp(uploadOf(request), signal.name);
        if (rejected === 0) return {};
        rejectedSpans.inc(rejected);
        return {
          partialSuccess: { [signal.rejectedField]: String(rejected), errorMessage: reasons.join('; ') },
        };
      },
    );
};
