import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

// In local mode one thread answers live agents and does all the bulk work. An agent's step takes several turns
// of the event loop, so yielding once is not enough: bulk work waits until the step is over.

const SLICE_MS = 1;
/** Bulk work gets a slice this often, however many agents there are. */
const MAX_WAIT_MS = 20;
/** A step that has not ended by then is waiting for something else. */
const MAX_STEP_MS = 100;

let stepEndsAtMs = 0;
let sliceEndsAtMs = 0;

/** Says that an agent is waiting for feedback, or is about to ask. */
export function stepBegins(): void {
  stepEndsAtMs = performance.now() + MAX_STEP_MS;
}

export function stepEnds(): void {
  stepEndsAtMs = 0;
}

/** For bulk work to await before a stretch that it cannot cut. */
export async function afterStep(): Promise<void> {
  const deadline = performance.now() + MAX_WAIT_MS;
  while (performance.now() < Math.min(stepEndsAtMs, deadline)) await sleep(1);
}

/** For bulk work to await between its items. It costs nothing until a slice is used up. */
export async function giveWay(): Promise<void> {
  if (performance.now() < sliceEndsAtMs) return;
  await nextTurn();
  await afterStep();
  sliceEndsAtMs = performance.now() + SLICE_MS;
}
