import type { EventJson } from '@trimtab/events';
import { digest } from '@trimtab/formats/hook-ids';
import {
  attempt,
  cacheFolder,
  listFolder,
  makeFolder,
  readFile,
  removeFile,
  removeOldFolders,
  replaceFile,
} from './cache.ts';
import { fs, path } from './fields.ts';
import type { Server } from './server.ts';

export const SPOOL_LIMITS = { bytes: 32 * 1024 * 1024, files: 5000, days: 30 } as const;
const FORMAT = 'v1';
/** The time, the process, the events and the bytes. The name sorts by age, and spares a look at each file. */
const FILE_NAME = /^\d{15}-\d+-(\d+)-(\d+)\.jsonl$/;
const DROPPED = 'dropped';

export const removeOldSpools = () =>
  removeOldFolders(cacheFolder('spool', FORMAT), SPOOL_LIMITS.days * 24 * 3600_000);

export interface Spooled {
  readonly file: string;
  readonly events: number;
  readonly bytes: number;
}

/** The events that wait for one server, as a file of JSON Lines for each run of the hook. */
export class Spool {
  readonly #folder: string;
  #addedAt = 0;

  /** A key decides the project, so events go only with the key that they were meant for. */
  constructor({ url, key, project }: Server) {
    this.#folder = cacheFolder('spool', FORMAT, digest(JSON.stringify([url.href, key ?? '', project ?? ''])));
  }

  /** Oldest first. */
  list(): Spooled[] {
    return listFolder(this.#folder)
      .sort()
      .flatMap((name) => {
        const [, events, bytes] = FILE_NAME.exec(name) ?? [];
        return events
          ? { file: this.#folder + path.sep + name, events: Number(events), bytes: Number(bytes) }
          : [];
      });
  }

  /** How many events have been dropped for want of room. */
  get dropped(): number {
    return Number(readFile(path.join(this.#folder, DROPPED))) || 0;
  }

  async add(events: readonly EventJson[]): Promise<void> {
    if (events.length === 0 || !makeFolder(this.#folder)) return;
    // Loaded only here, so that a hook whose server is up does not pay for it.
    const { maskedLine } = await import('./masked-line.ts');
    const content = events.map((event) => `${maskedLine(event)}\n`).join('');
    // A stop hook adds twice, and two files of one millisecond would not sort by age.
    this.#addedAt = Math.max(Date.now(), this.#addedAt + 1);
    const name = [
      String(this.#addedAt).padStart(15, '0'),
      process.pid,
      events.length,
      Buffer.byteLength(content),
    ];
    replaceFile(path.join(this.#folder, `${name.join('-')}.jsonl`), content);
    this.#dropOldest();
  }

  #dropOldest(): void {
    const waiting = this.list();
    let bytes = waiting.reduce((sum, spooled) => sum + spooled.bytes, 0);
    let dropped = 0;
    for (const [index, oldest] of waiting.entries()) {
      if (bytes <= SPOOL_LIMITS.bytes && waiting.length - index <= SPOOL_LIMITS.files) break;
      bytes -= oldest.bytes;
      // Another hook may have sent or dropped it first.
      if (attempt(() => fs.unlinkSync(oldest.file) ?? true)) dropped += oldest.events;
    }
    if (dropped > 0) replaceFile(path.join(this.#folder, DROPPED), String(this.dropped + dropped));
  }

  static read(files: readonly Spooled[]): string[] {
    return files.flatMap(({ file }) => readFile(file)?.split('\n') ?? []).filter(Boolean);
  }

  static remove(files: readonly Spooled[]): void {
    for (const { file } of files) removeFile(file);
  }
}
