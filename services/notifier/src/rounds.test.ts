import { expect, onTestFinished, test, vi } from 'vitest';
import { Rounds } from './rounds.ts';

// Each sleep moves the clock on at once.
let nowMs = 0;
vi.mock('node:timers/promises', () => ({
  async setTimeout(ms) {
    nowMs += ms;
  },
}));

test('rounds grow rarer while a storm lasts, but not under a backlog, and are prompt again after it', async () => {
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => clock.mockRestore());
  const rounds = new Rounds(async () => {});
  const { signal } = new AbortController();
  const waits = [];
  async function round(alarms, hasBacklog = false) {
    const beganMs = nowMs;
    await rounds.waitForTurn(signal);
    waits.push((nowMs - beganMs) / 1000);
    await rounds.join(Array(alarms).fill('alarm'), hasBacklog, signal);
  }

  for (let count = 0; count < 7; count++) await round(50);
  await round(50, true);
  await round(1);
  await round(1);
  nowMs += 60_000;
  await round(1);
  expect(waits).toEqual([0.2, 1, 2, 4, 8, 15, 15, 15, 1, 1, 0.2]);
});
