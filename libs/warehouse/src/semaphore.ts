/** Runs at most `permits` jobs at once, in the order they came. */
export function createSemaphore(permits: number) {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async function withPermit<T>(job: () => Promise<T>): Promise<T> {
    if (running < permits) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await job();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
