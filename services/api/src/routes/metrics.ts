import { setTimeout as sleep } from 'node:timers/promises';
import { countUnread, type Goal, type Log } from '@trimtab/log';
import { Gauge, type Registry } from 'prom-client';
import { z } from 'zod';
import type { ApiOptions, App } from '../context.ts';

const MAX_WAIT_MS = 3000;

/** A store that hangs or fails must not spoil the scrape that would report it. */
function ifPrompt<T>(work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work.catch(() => undefined), sleep(MAX_WAIT_MS, undefined, { ref: false })]);
}

/** The api reads this from the log itself, so it goes on rising while a worker is stuck or dead. */
function measureLag(log: Log, groups: readonly Goal[], metrics: Registry): void {
  new Gauge({
    name: 'trimtab_lag_records',
    help: 'Records in the log that a group of workers has not finished with.',
    labelNames: ['group', 'topic'],
    registers: [metrics],
    async collect() {
      const lagOf = async (goal: Goal) => ({ ...goal, records: await countUnread(log, goal) });
      const lags = await ifPrompt(Promise.all(groups.map(lagOf)));
      this.reset();
      for (const { group, topic, records } of lags ?? []) this.set({ group, topic }, records);
    },
  });
}

type MetricsOptions = Pick<ApiOptions, 'metrics' | 'problems'> & Partial<Pick<ApiOptions, 'log' | 'groups'>>;

export function metricsRoutes(app: App, { metrics, problems, log, groups }: MetricsOptions): void {
  if (log && groups) measureLag(log, groups, metrics);
  new Gauge({
    name: 'trimtab_ready',
    help: '1 while /readyz answers 200.',
    registers: [metrics],
    async collect() {
      this.set((await ifPrompt(problems()))?.length === 0 ? 1 : 0);
    },
  });
  app.get(
    '/metrics',
    {
      config: { role: 'public' },
      schema: {
        summary: "This process's metrics, for Prometheus",
        tags: ['operations'],
        response: { 200: { content: { 'text/plain': { schema: z.string() } } } },
      },
    },
    async (_request, reply) => reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
