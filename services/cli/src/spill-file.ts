import { randomUUID } from 'node:crypto';
import { openSync, readSync, rmSync, writevSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const HEADER_BYTES = 8;

/** Holds pairs of byte strings that do not fit in memory. The file has no name, and so goes with the process. */
export class SpillFile {
  readonly #offsets = new Map<string, number>();
  #descriptor: number | undefined;
  #size = 0;

  put(key: string, first: Uint8Array, second: Uint8Array): void {
    if (this.#descriptor === undefined) {
      const path = join(tmpdir(), `trimtab-${randomUUID()}`);
      this.#descriptor = openSync(path, 'wx+', 0o600);
      rmSync(path);
    }
    const header = new Uint32Array([first.length, second.length]);
    const written = writevSync(this.#descriptor, [header, first, second], this.#size);
    if (written < HEADER_BYTES + first.length + second.length) throw new Error(`${tmpdir()} is full`);
    this.#offsets.set(key, this.#size);
    this.#size += written;
  }

  /** Each part has a buffer of its own. */
  get(key: string): [Uint8Array, Uint8Array] | undefined {
    const offset = this.#offsets.get(key);
    if (offset === undefined) return undefined;
    const [firstLength = 0, secondLength = 0] = new Uint32Array(this.#read(offset, HEADER_BYTES).buffer);
    const start = offset + HEADER_BYTES;
    return [this.#read(start, firstLength), this.#read(start + firstLength, secondLength)];
  }

  #read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    readSync(this.#descriptor as number, bytes, 0, length, offset);
    return bytes;
  }
}
