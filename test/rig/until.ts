import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `check` gives something truthy, and returns it. For code that cannot use vitest's `expect.poll`. */
export async function until<T>(
  what: string,
  check: () => T | Promise<T>,
  timeoutMs = 200_000,
): Promise<NonNullable<T>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what} after ${timeoutMs / 1000} s`);
    await sleep(50);
  }
}
