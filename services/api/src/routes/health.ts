import { z } from 'zod';
import type { ApiOptions, App } from '../context.ts';

export type HealthOptions = Pick<ApiOptions, 'mode' | 'version' | 'problems'>;

const readiness = z.object({ ready: z.boolean(), problems: z.array(z.string()) });

export function healthRoutes(app: App, { mode, version, problems }: HealthOptions): void {
  app.get(
    '/healthz',
    {
      config: { role: 'public' },
      schema: {
        summary: 'Whether the process is alive',
        tags: ['operations'],
        response: {
          200: z.object({ status: z.literal('ok'), mode: z.enum(['local', 'cluster']), version: z.string() }),
        },
      },
    },
    async () => ({ status: 'ok' as const, mode, version }),
  );

  app.get(
    '/readyz',
    {
      config: { role: 'public' },
      schema: {
        summary: 'Whether the process can reach its log and its workers are making progress',
        tags: ['operations'],
        response: { 200: readiness, 503: readiness },
      },
    },
    async (_request, reply) => {
      const found = await problems();
      return reply.code(found.length === 0 ? 200 : 503).send({ ready: found.length === 0, problems: found });
    },
  );
}
