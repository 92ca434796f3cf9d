import { constants, type NodeGCPerformanceDetail, PerformanceObserver } from 'node:perf_hooks';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const HEADROOM_BYTES = 60e6;
const [MIN_PERCENT, MAX_PERCENT] = [30, 150];

function allowGrowth(): void {
  const percent = Math.round((100 * HEADROOM_BYTES) / getHeapStatistics().used_heap_size);
  setFlagsFromString(`--heap-growing-percent=${Math.min(MAX_PERCENT, Math.max(MIN_PERCENT, percent))}`);
}

/**
 * On a large machine V8 lets the heap reach four times its live size before it collects. A fixed headroom in
 * its place keeps a large heap near its live size, and still collects a small one seldom.
 */
export function boundGarbage(): void {
  allowGrowth();
  new PerformanceObserver((list) => {
    const kinds = list
      .getEntries()
      .map((entry) => (entry as { detail?: NodeGCPerformanceDetail }).detail?.kind);
    if (kinds.includes(constants.NODE_PERFORMANCE_GC_MAJOR)) allowGrowth();
  }).observe({ type: 'gc' });
}
