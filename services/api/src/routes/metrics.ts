import type { ApiOptions, App } from '../context.ts';

export function metricsRoutes(app: App, { metrics }: Pick<ApiOptions, 'metrics'>): void {
  app.get('/metrics', { config: { role: 'public' } }, async (_request, reply) =>
    reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
