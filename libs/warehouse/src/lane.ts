/** Runs at most `width` jobs at once, in the order they came. */
export function createLane(width: number) {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async function inLane<T>(job: () => Promise<T>): Promise<T> {
    if (running < width) running++;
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
