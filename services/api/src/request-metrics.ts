import { Counter, Histogram, type Registry } from 'prom-client';
import type { App } from './context.ts';
import { HttpError } from './errors.ts';

/** Counts and times the requests of this scope and of those added later. No label holds a caller's text. */
export function measureRequests(app: App, metrics: Registry): void {
  const seconds = new Histogram({
    name: 'trimtab_http_request_duration_seconds',
    help: 'Time from a request to the end of its answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: [metrics],
  });
  const refusals = new Counter({
    name: 'trimtab_http_refusals_total',
    help: 'Requests that a route or the access check refused, by the error code in the answer.',
    labelNames: ['reason'],
    registers: [metrics],
  });
  app.addHook('onResponse', (request, reply, done) => {
    const labels = {
      method: request.method,
      route: request.routeOptions.url ?? 'unknown',
      status: reply.statusCode,
    };
    seconds.observe(labels, reply.elapsedTime / 1000);
    done();
  });
  app.addHook('onError', (_request, _reply, error, done) => {
    if (error instanceof HttpError) refusals.inc({ reason: error.body.error });
    done();
  });
}
