import { ageMs, readFile, removeFile } from './cache.ts';
import { fs } from './fields.ts';

const POLL_MS = 5;
/** No hook runs this long, so an older lock's process id has gone to another program. */
const STALE_MS = 30_000;

/** Blocks until `check` passes or the time is up, and says which. The hook has nothing else to do meanwhile. */
export function waitUntil(check: () => boolean, timeoutMs: number): boolean {
  const deadline = Date.now() + timeoutMs;
  while (!check()) {
    if (Date.now() >= deadline) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  return true;
}

function isAbandoned(file: string): boolean {
  const owner = Number(readFile(file));
  try {
    if (owner > 0) process.kill(owner, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
  const age = ageMs(file);
  return age > STALE_MS && fs.existsSync(file);
}

function tryLock(file: string): boolean {
  try {
    fs.writeFileSync(file, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    // Where no file can be written, there are no notes to guard either.
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return true;
    if (isAbandoned(file)) removeFile(file);
    return false;
  }
}

/** Takes a lock between processes, and gives its release. Undefined when another holds it for all of that time. */
export function lock(file: string, timeoutMs: number): (() => void) | undefined {
  return waitUntil(() => tryLock(file), timeoutMs) ? () => removeFile(file) : undefined;
}
