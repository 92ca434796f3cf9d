import type { Goal, Topic } from '@trimtab/log';
import type { StartWorker } from './runtime.ts';
import type { Settings } from './settings/index.ts';
import type { View } from './views.ts';

interface Worker {
  readonly topics: readonly Topic[];
  /** The view that it fills. */
  readonly view: View;
  load(): Promise<{ start: StartWorker }>;
}

/**
 * The workers that fill a view from the log, for `run`, `up`, `rebuild` and the lag gauge. A worker's name is also its
 * consumer group's. A rebuild runs them in this order, so each may read what the ones before it write.
 */
export const WORKERS = {
  observer: { topics: ['events'], view: 'state', load: () => import('./workers/observer.ts') },
  sink: { topics: ['events', 'assessments'], view: 'warehouse', load: () => import('./workers/sink.ts') },
  curator: { topics: ['events'], view: 'warehouse', load: () => import('./workers/curator.ts') },
} as const satisfies Record<string, Worker>;

export type Group = keyof typeof WORKERS;
export type WorkerName = Group | 'api' | 'notifier';

export const GROUPS = Object.keys(WORKERS) as Group[];
export const WORKER_NAMES: readonly WorkerName[] = ['api', ...GROUPS, 'notifier'];

export const isGroup = (name: WorkerName): name is Group => name in WORKERS;

/** Every consumer group, with each topic that it reads. The notifier has a group for each receiver. */
export function consumerGroups({ notify }: Settings): Goal[] {
  return [
    ...GROUPS.flatMap((group) => WORKERS[group].topics.map((topic) => ({ group, topic }))),
    ...notify.map(({ group }) => ({ group, topic: 'assessments' as const })),
  ];
}
