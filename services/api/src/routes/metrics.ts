import { setTimeout as sleep } from 'node:timers/promises';
import { countUnread, type Log, type Topic } from '@trimtab/log';
import { Gauge, type Registry } from 'prom-client';
import { z } from 'zod';
import type { ApiOptions, App } from '../context.ts';

const MAX_WAIT_MS = 3000;
const GROUPS: Partial<Record<Topic, readonly string[]>> = {
  events: ['observer', 'sink', 'curator'],
  assessments: ['sink'],
};

/** A store that hangs or fails must not spoil the scrape that would report it. */
function ifPrompt<T>(work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work.catch(() => undefined), sleep(MAX_WAIT_MS, undefined, { ref: false })]);
}

async function lagsOf(log: Log, topic: Topic, groups: readonly string[]) {
  const spans = await log.spans(topic);
  return Promise.all(
    groups.map(async (group) => ({
      labels: { group, topic },
      records: await countUnread(log, { group, topic, spans }),
    })),
  );
}

/** The api reads this from the log itself, so it goes on rising while a worker is stuck or dead. */
function measureLag(log: Log, metrics: Registry): void {
  new Gauge({
    name: 'trimtab_lag_records',
    help: 'Records in the log that a group of workers has not finished with.',
    labelNames: ['group', 'topic'],
    registers: [metrics],
    async collect() {
      const topics = Object.entries(GROUPS).map(([topic, groups]) => lagsOf(log, topic as Topic, groups));
      const lags = await ifPrompt(Promise.all(topics));
      this.reset();
      for (const { labels, records } of lags?.flat() ?? []) this.set(labels, records);
    },
  });
}

type MetricsOptions = Pick<ApiOptions, 'metrics' | 'problems'> & { readonly log?: Log };

export function metricsRoutes(app: App, { metrics, problems, log }: MetricsOptions): void {
  if (log) measureLag(log, metrics);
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
