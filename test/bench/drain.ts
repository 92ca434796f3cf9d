import { setTimeout as sleep } from 'node:timers/promises';
import { runTool, type Server } from '../rig/index.ts';
import { BIN, cpuSeconds, type Env, readMetric, residentBytes, startTrimtab } from './processes.ts';

/** Events left out of a rate, for the baselines too, while the JIT warms up. */
export const WARM_UP = 100_000;
const POLL_MS = 200;

export const READ = {
  observer: (worker: Server) => readMetric(worker, 'trimtab_observer_records_total'),
  sink: (worker: Server) => readMetric(worker, 'trimtab_sink_records_total', 'topic="events"'),
};

/** Runs one worker through a backlog. */
export async function drain(name: keyof typeof READ, env: Env, total: number, bin?: string) {
  const worker = await startTrimtab(['run', name], env, bin);
  const samples: { count: number; atMs: number; cpu: number }[] = [];
  for (let count = 0; count < total; await sleep(POLL_MS)) {
    count = await READ[name](worker);
    if (count >= WARM_UP) samples.push({ count, atMs: performance.now(), cpu: cpuSeconds(worker) });
  }
  const peakBytes = residentBytes(worker, 'VmHWM');
  await worker.kill('SIGTERM');
  await worker.stop();
  const [first, last] = [samples[0], samples.at(-1)] as [(typeof samples)[0], (typeof samples)[0]];
  const events = last.count - first.count;
  return {
    rate: (events / (last.atMs - first.atMs)) * 1000,
    cpuMicros: ((last.cpu - first.cpu) / events) * 1e6,
    peakBytes,
  };
}

/** Empties the worker's view, so that it can go through the same backlog again. */
export async function drainAgain(name: keyof typeof READ, env: Env, total: number) {
  const view = name === 'sink' ? 'warehouse' : 'state';
  const assignments = Object.entries(env).map(([variable, value]) => `${variable}=${value}`);
  await runTool('env', [...assignments, process.execPath, BIN, 'rebuild', '--only', view, '--no-wait']);
  return drain(name, env, total);
}
