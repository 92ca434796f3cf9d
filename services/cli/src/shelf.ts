import { randomUUID } from 'node:crypto';
import { openSync, readSync, rmSync, writevSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const HEAD_BYTES = 8;

/** Keeps pairs of byte strings in a temporary file, which has no name and so goes with the process. */
export class Shelf {
  readonly #places = new Map<string, number>();
  #file: number | undefined;
  #end = 0;

  put(key: string, first: Uint8Array, second: Uint8Array): void {
    if (this.#file === undefined) {
      const path = join(tmpdir(), `trimtab-${randomUUID()}`);
      this.#file = openSync(path, 'wx+', 0o600);
      rmSync(path);
    }
    const head = new Uint32Array([first.length, second.length]);
    const size = HEAD_BYTES + first.length + second.length;
    if (writevSync(this.#file, [head, first, second], this.#end) < size)
      throw new Error(`${tmpdir()} is full`);
    this.#places.set(key, this.#end);
    this.#end += size;
  }

  /** Each part has a buffer of its own. */
  get(key: string): [Uint8Array, Uint8Array] | undefined {
    let at = this.#places.get(key);
    if (at === undefined) return undefined;
    const read = (length = 0) => {
      const bytes = new Uint8Array(length);
      at = (at as number) + readSync(this.#file as number, bytes, 0, length, at as number);
      return bytes;
    };
    const [firstLength, secondLength] = new Uint32Array(read(HEAD_BYTES).buffer);
    return [read(firstLength), read(secondLength)];
  }
}
