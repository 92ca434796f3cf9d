import { url as debuggerUrl } from 'node:inspector';
import { Worker } from 'node:worker_threads';

const TICKS = 12;

// It counts its own ticks and reads no clock, so a process that was paused or a laptop that slept is left alone.
const WATCH = `
const { workerData: { missed, tickMs, line } } = require('node:worker_threads');
while (Atomics.add(missed, 0, 1) <= ${TICKS}) Atomics.wait(missed, 1, 0, tickMs);
require('node:fs').writeSync(2, line);
process.kill(process.pid, 'SIGKILL');`;

/**
 * Ends the process when a thread is stuck, which turns a hang into a death that the next start can isolate.
 * `pingThreads` resolves once the other threads have answered.
 */
export function startWatchdog(stuckMs = 60_000, pingThreads = async () => {}): void {
  if (debuggerUrl()) return;
  const missed = new Int32Array(new SharedArrayBuffer(8));
  const tickMs = stuckMs / TICKS;
  const msg = `stuck for ${stuckMs / 1000} s, so the process ends; start it again, and it will isolate the cause`;
  const line = `${JSON.stringify({ level: 'fatal', pid: process.pid, msg })}\n`;
  setInterval(() => pingThreads().then(() => Atomics.store(missed, 0, 0)), tickMs).unref();
  new Worker(WATCH, { eval: true, execArgv: [], env: {}, workerData: { missed, tickMs, line } }).unref();
}
