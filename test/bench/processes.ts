import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { answers, freePort, HOST, ROOT, type Server, ServerProcess, startServer } from '../rig/index.ts';

export const BIN = join(ROOT, 'dist', 'trimtab.js');

export type Env = Readonly<Record<string, string>>;

/** Starts `trimtab ARGS --port N`, and waits until it is ready. */
export async function startTrimtab(args: readonly string[], env: Env = {}, bin = BIN): Promise<Server> {
  const port = await freePort();
  const url = `http://${HOST}:${port}`;
  return startServer(args[0] === 'run' ? (args[1] as string) : 'up', url, () => ({
    command: process.execPath,
    args: [bin, ...args, '--port', String(port)],
    env,
    ready: () => answers(`${url}/readyz`),
  }));
}

export const peerPath = (name: string) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** Starts a baseline from peers/, and waits until it prints the given text. */
export function startPeer(name: string, args: readonly string[], readyText: string): Promise<ServerProcess> {
  const peer: ServerProcess = new ServerProcess(name, () => ({
    command: process.execPath,
    args: [peerPath(`${name}.mjs`), ...args],
    ready: () => peer.output().includes(readyText),
  }));
  return peer.start();
}

/** Resident memory, from Linux's /proc: `VmRSS` is the present figure and `VmHWM` the peak. */
export function residentBytes({ pid }: { pid: number | undefined }, field: 'VmRSS' | 'VmHWM'): number {
  return (
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024
  );
}

export function cpuSeconds({ pid }: { pid: number | undefined }): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** The sum of the series of a metric whose labels include the given text. */
export async function readMetric({ url }: Server, name: string, label = ''): Promise<number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  return lines
    .filter((line) => line.startsWith(name) && line.includes(label))
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}
