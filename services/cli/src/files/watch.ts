import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '@trimtab/events';
import { STILL_RUNNING } from '@trimtab/formats';
import { connect, ServerError } from '../client.ts';
import { plain } from '../output.ts';
import { type FoundFile, findFiles, type Root } from './find.ts';
import { type ImportFlags, printImport } from './import.ts';
import { ImportJob } from './import-job.ts';
import { describeProblems } from './import-report.ts';

const MIN_PAUSE_MS = 1000;
/** A round that takes long is followed by a longer pause, so that watching takes a small share of one core. */
const PAUSE_PER_ROUND = 4;
const MAX_PAUSE_MS = 30_000;
const MAX_REMEMBERED_PROBLEMS = 10_000;

/** Asking again would get the same answer, as with a wrong key. */
const isRefusal = ({ status }: ServerError) => status !== undefined && status < 500 && status !== 429;

/**
 * Looks at the files' sizes and times, and imports those that have changed. The system's notices of change would
 * not do: they miss network and container mounts, and a file is also due when it has stopped growing.
 */
class Watcher {
  readonly #roots: readonly Root[];
  readonly #flags: ImportFlags;
  /** Each file's version when it was last imported. */
  #imported: ReadonlyMap<string, string> | undefined;
  readonly #told = new Set<string>();
  #outage: string | undefined;

  constructor(roots: readonly Root[], flags: ImportFlags) {
    this.#roots = roots;
    this.#flags = flags;
  }

  async round(): Promise<void> {
    const versions = new Map<string, string>();
    const changed: FoundFile[] = [];
    for (const root of this.#roots) {
      // A folder that has been removed may come back.
      for (const file of await findFiles([root]).catch(() => [])) {
        const version = await file.version();
        if (version !== this.#imported?.get(file.name)) changed.push(file);
        versions.set(file.name, version);
      }
    }
    try {
      if (changed.length > 0) await this.#import(changed);
      this.#imported = versions;
      this.#outage = undefined;
    } catch (error) {
      if (!(error instanceof ServerError) || isRefusal(error)) throw error;
      if (this.#outage === undefined)
        console.error(plain(`${error.message} Still watching: nothing is lost.`));
      this.#outage = error.message;
    }
  }

  async #import(files: readonly FoundFile[]): Promise<void> {
    const job = new ImportJob(this.#flags);
    await job.run(files);
    if (!this.#imported || job.importer.summary().new_events > 0) await printImport(job, this.#flags);
    if (this.#told.size > MAX_REMEMBERED_PROBLEMS) this.#told.clear();
    for (const line of describeProblems(job)) {
      if (!this.#told.has(line) && !line.includes(STILL_RUNNING)) console.error(line);
      this.#told.add(line);
    }
  }
}

/** Imports these files and folders, and then whatever changes in them, until the process is stopped. */
export async function watchFiles(roots: readonly Root[], flags: ImportFlags): Promise<never> {
  if (roots.some(({ path }) => path === '-'))
    throw new UsageError('--watch follows files and folders, not standard input.');
  // A mistyped path or address is told at once.
  await findFiles(roots);
  await connect(flags).request('/healthz');
  console.error(plain(`Watching ${roots.map(({ path }) => path).join(', ')}. Stop with Ctrl-C.`));
  const watcher = new Watcher(roots, flags);
  for (;;) {
    const startMs = performance.now();
    await watcher.round();
    const pauseMs = PAUSE_PER_ROUND * (performance.now() - startMs);
    await sleep(Math.min(Math.max(MIN_PAUSE_MS, pauseMs), MAX_PAUSE_MS));
  }
}
