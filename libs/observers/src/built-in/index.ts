import type { Observer, ObserverConfig } from '../observer.ts';
import { contextWindow } from './context-window.ts';
import { delegation } from './delegation.ts';
import { drift } from './drift.ts';
import { errorCascade } from './error-cascade.ts';
import { pace } from './pace.ts';
import { resources } from './resources.ts';
import { stall } from './stall.ts';
import { verification } from './verification/index.ts';

/** By the name that `use:` takes. Each checks its own settings. */
export const BUILT_IN = new Map<string, (settings: object) => Observer>([
  ['resources', resources],
  ['stall', stall],
  ['error-cascade', errorCascade],
  ['drift', drift],
  ['pace', pace],
  ['context-window', contextWindow],
  ['verification', verification],
  ['delegation', delegation],
]);

export function defaultObservers(): ObserverConfig[] {
  // Nobody asked for Resources here, so a session without a budget is not told so in every prompt.
  return [...BUILT_IN].map(([use, make]) => ({
    observer: make(use === 'resources' ? { report_unlimited: false } : {}),
  }));
}
