import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { giveWay, stepBegins, stepEnds } from './scheduler.ts';

afterEach(() => vi.useRealTimers());

test("bulk work waits for an agent's step, but not for ever", async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  let slices = 0;
  const work = () => giveWay().then(() => slices++);

  stepBegins();
  const first = work();
  await sleep(10);
  expect(slices).toBe(0);
  stepEnds();
  await first;

  vi.advanceTimersByTime(5);
  const second = work();
  stepBegins();
  await nextTurn();
  vi.advanceTimersByTime(15);
  stepBegins();
  await sleep(10);
  expect(slices).toBe(1);
  vi.advanceTimersByTime(6);
  await second;
  expect(slices).toBe(2);
});
