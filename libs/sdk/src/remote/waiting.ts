import { setTimeout as sleep } from 'node:timers/promises';

export const LATE = Symbol('late');

/** The work's result, or LATE. Our sockets do not keep the process alive, so this does while a caller waits. */
export async function within<T>(timeoutMs: number, work: Promise<T>): Promise<T | typeof LATE> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<typeof LATE>((resolve) => {
    timer = setTimeout(resolve, timeoutMs, LATE);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** A pause that does not keep the process alive. */
export const pause = (ms: number): Promise<void> => sleep(ms, undefined, { ref: false });
