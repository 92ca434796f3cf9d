import type { Topic } from '@trimtab/log';
import type { StartWorker } from './runtime.ts';
import type { View } from './views.ts';

interface Worker {
  readonly topics: readonly Topic[];
  /** The view that it fills. */
  readonly view: View;
  load(): Promise<{ start: StartWorker }>;
}

/**
 * The workers that consume the log, for `run`, `up`, `rebuild` and the lag gauge. A worker's name is also its
 * consumer group's. A rebuild runs them in this order, so each may read what the ones before it write.
 */
export const WORKERS = {
  observer: { topics: ['events'], view: 'state', load: () => import('./workers/observer.ts') },
  sink: { topics: ['events', 'assessments'], view: 'warehouse', load: () => import('./workers/sink.ts') },
  curator: { topics: ['events'], view: 'warehouse', load: () => import('./workers/curator.ts') },
} as const satisfies Record<string, Worker>;

export type Group = keyof typeof WORKERS;
export type WorkerName = Group | 'api';

export const GROUPS = Object.keys(WORKERS) as Group[];
export const WORKER_NAMES: readonly WorkerName[] = ['api', ...GROUPS];
