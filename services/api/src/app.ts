import { LIMITS } from '@trimtab/events';
import { LessonStore, WarmLessons } from '@trimtab/memory';
import fastify, { type FastifyBaseLogger, LogController } from 'fastify';
import { serializerCompiler, validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import type { Logger } from 'pino';
import { guard } from './access.ts';
import type { ApiContext, ApiOptions, App, Routes } from './context.ts';
import { HttpError, sendError } from './errors.ts';
import { limitJsonBodies } from './json-body.ts';
import { readDotIds } from './path-ids.ts';
import { measureRequests } from './request-metrics.ts';
import { retireEndedSessions } from './retirement.ts';
import { aggregationRoutes } from './routes/aggregation/index.ts';
import { contextRoutes } from './routes/context/index.ts';
import { eraseRoutes } from './routes/erase.ts';
import { eventLookupRoutes } from './routes/event-lookup.ts';
import { eventRoutes } from './routes/events.ts';
import { exportRoutes } from './routes/export.ts';
import { type HealthOptions, healthRoutes } from './routes/health.ts';
import { importRoutes } from './routes/import/index.ts';
import { memoryRoutes } from './routes/memory/index.ts';
import { metricsRoutes } from './routes/metrics.ts';
import { serveOpenApi } from './routes/openapi.ts';
import { overviewRoutes } from './routes/overview/index.ts';
import { sessionRoutes } from './routes/sessions/index.ts';
import { sqlRoutes } from './routes/sql.ts';
import { streamRoutes } from './routes/stream.ts';
import { errorRoutes } from './routes/tool-errors.ts';
import { traceRoutes } from './routes/traces.ts';
import { verdictRoutes } from './routes/verdicts.ts';
import { webRoutes } from './routes/web.ts';
import { settle } from './settled.ts';
import { watchForSilence } from './silence.ts';
import { createWriting } from './writing.ts';

const AREAS: readonly Routes[] = [
  healthRoutes,
  metricsRoutes,
  eventRoutes,
  eventLookupRoutes,
  traceRoutes,
  importRoutes,
  contextRoutes,
  streamRoutes,
  sessionRoutes,
  overviewRoutes,
  errorRoutes,
  exportRoutes,
  eraseRoutes,
  verdictRoutes,
  aggregationRoutes,
  sqlRoutes,
  memoryRoutes,
  webRoutes,
];

/** In place of Fastify's own 503, which has neither Retry-After nor our error code. */
function refuseWhileStopping(app: App): void {
  let refusal: HttpError | undefined;
  app.addHook('preClose', async () => {
    refusal = new HttpError(503, 'unavailable', 'The server is stopping. Try again shortly.');
  });
  app.addHook('onRequest', (_request, _reply, done) => done(refusal));
}

function createServer(logger: Logger): App {
  const app = fastify({
    loggerInstance: logger as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    // An id's characters take up to nine each once they are percent-encoded.
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: LIMITS.idLength * 9 },
    bodyLimit: LIMITS.eventBytes,
    requestTimeout: 300_000,
    frameworkErrors: sendError,
    return503OnClosing: false,
  }).withTypeProvider<ZodTypeProvider>();
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendError);
  refuseWhileStopping(app);
  limitJsonBodies(app);
  app.setNotFoundHandler((request) => {
    throw new HttpError(
      404,
      'not_found',
      `There is no route ${request.method} ${request.url.split('?')[0]}.`,
    );
  });
  return app;
}

/** The whole HTTP surface, not yet listening. */
export async function createApi(options: ApiOptions): Promise<App> {
  const { lessons } = options.memory;
  const context: ApiContext = {
    ...options,
    ...createWriting(options),
    warmLessons: lessons && new WarmLessons(new LessonStore(options.warehouse, lessons)),
    // On Kafka, positions are committed too seldom to be worth waiting for.
    settled: options.mode === 'local' ? () => settle(options.log) : async () => {},
  };
  const app = createServer(options.logger);
  measureRequests(app, options.metrics);
  guard(app, options.access);
  readDotIds(app);
  await serveOpenApi(app, context);
  for (const routes of AREAS) await app.register(async (scope) => routes(scope as App, context));
  const closing = new AbortController();
  let watching: Promise<unknown> | undefined;
  app.addHook('onListen', async () => {
    watching = Promise.all(
      [watchForSilence, retireEndedSessions].map((watch) => watch(context, closing.signal)),
    );
  });
  app.addHook('onClose', async () => {
    closing.abort();
    await watching;
  });
  return app;
}

/** Health and metrics alone, for a worker that runs without the api. */
export function createProbes(options: HealthOptions & Pick<ApiOptions, 'logger' | 'metrics'>): App {
  const app = createServer(options.logger);
  healthRoutes(app, options);
  metricsRoutes(app, options);
  return app;
}
