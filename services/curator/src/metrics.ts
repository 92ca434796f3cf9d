import { Counter, type Registry } from 'prom-client';

export type Counters = ReturnType<typeof createCounters>;

export function createCounters(metrics: Registry) {
  return {
    turns: new Counter({
      name: 'trimtab_curator_turns_indexed_total',
      help: 'Turns added to the search index.',
      registers: [metrics],
    }),
    trajectories: new Counter({
      name: 'trimtab_curator_trajectories_total',
      help: 'Trajectories by what was done with them: captured, processed, embedded or failed.',
      labelNames: ['outcome'],
      registers: [metrics],
    }),
  };
}
