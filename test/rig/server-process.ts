import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isOnPath } from './tools.ts';
import { until } from './until.ts';

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly ready: () => boolean | Promise<boolean>;
}

const running = new Set<ChildProcess>();
process.once('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

/** A process with a temporary folder of its own, which can be killed, paused and started again on the same data. */
export class ServerProcess {
  readonly name: string;
  readonly folder: string;
  readonly #launch: Launch;
  #child: ChildProcess | undefined;
  #exited: Promise<number | null> = Promise.resolve(null);

  constructor(name: string, describe: (folder: string) => Launch) {
    this.name = name;
    this.folder = mkdtempSync(join(tmpdir(), `trimtab-${name}-`));
    this.#launch = describe(this.folder);
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  get isRunning(): boolean {
    return this.#child !== undefined && running.has(this.#child);
  }

  /** Everything that it has printed, over all its starts. */
  output(): string {
    return readFileSync(join(this.folder, 'output.log'), 'utf8');
  }

  /** A JVM says so much as it shuts down that the cause is far from the end. */
  #lastWords(): string {
    const output = this.output();
    return [...(output.match(/^.* (ERROR|FATAL) .*\n.*/gm) ?? []).slice(-3), output.slice(-2000)].join('\n');
  }

  /** Resolves once it answers. */
  async start(): Promise<this> {
    const { command, args, env, ready } = this.#launch;
    const output = openSync(join(this.folder, 'output.log'), 'a');
    // On Linux, setpriv ends the server even when the test run is itself killed.
    const [file = command, ...rest] = [
      ...(isOnPath('setpriv') ? ['setpriv', '--pdeathsig', 'KILL'] : []),
      command,
      ...args,
    ];
    const child = spawn(file, rest, {
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: ['ignore', output, output],
    });
    closeSync(output);
    running.add(child);
    this.#child = child;
    this.#exited = new Promise<number | null>((resolve) =>
      child.once('exit', resolve).once('error', () => resolve(null)),
    ).finally(() => running.delete(child));
    await until(`${this.name} to start`, () => {
      if (!running.has(child)) throw new Error(`${this.name} ended while starting:\n${this.#lastWords()}`);
      return ready();
    });
    return this;
  }

  /** Gives the exit code, which is null when the signal ended it. */
  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.#child?.kill(signal);
    return this.#exited;
  }

  pause(): void {
    this.#child?.kill('SIGSTOP');
  }

  resume(): void {
    this.#child?.kill('SIGCONT');
  }

  /** Kills it without warning, and starts it on the same data and ports. */
  async restart(): Promise<void> {
    await this.kill();
    await this.start();
  }

  /** Kills it and removes its data. */
  async stop(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function stopAll(servers: readonly { stop(): Promise<unknown> }[]): Promise<void> {
  await Promise.all(servers.map((server) => server.stop()));
}

/** Runs `start`, and leaves none of the servers behind if it fails. */
export async function startOrStop(
  servers: readonly ServerProcess[],
  start: () => Promise<unknown> = () => Promise.all(servers.map((server) => server.start())),
): Promise<void> {
  try {
    await start();
  } catch (error) {
    await stopAll(servers);
    throw error;
  }
}
