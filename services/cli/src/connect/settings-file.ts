import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UsageError } from '@trimtab/events';

const BYTE_ORDER_MARK = '\ufeff';
const MAX_BYTES = 1024 * 1024;
const MAX_LINKS = 40;

/** Where a chain of links ends, even if no file is there yet. Dotfiles are often links into a repository. */
function followLinks(path: string): string {
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/** An agent's settings file, as it was when this was made. */
export class SettingsFile {
  readonly path: string;
  /** Undefined when there is no such file. */
  readonly text: string | undefined;
  readonly #bytes: Buffer | undefined;
  /** Settings can hold keys, so the copy and the new file are no more open than the old one. */
  readonly #mode: number | undefined;

  constructor(path: string) {
    this.path = path;
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) throw new UsageError('it is not a file');
    if (stats && stats.size > MAX_BYTES) throw new UsageError('it is over the limit of 1 MiB');
    this.#bytes = stats && fs.readFileSync(path);
    this.#mode = stats && stats.mode & 0o777;
    if (this.#bytes && !isUtf8(this.#bytes)) throw new UsageError('it is not UTF-8 text');
    this.text = this.#bytes && new TextDecoder().decode(this.#bytes);
  }

  /** Replaces the file, or with undefined removes it. Gives the path of the copy of what it held. */
  replace(text: string | undefined): string | undefined {
    // A rename would replace a file that its owner, or a tool such as Nix, has made read-only.
    if (this.#mode !== undefined && !(this.#mode & 0o200)) throw new UsageError('it is read-only');
    const backup = this.#bytes && this.#backUp(this.#bytes);
    const mark = this.#bytes?.toString().startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    if (text === undefined) fs.unlinkSync(this.path);
    else this.#write(mark + text);
    return backup;
  }

  /** An earlier copy is never overwritten, so the first is always the file as it was before Trimtab. */
  #backUp(bytes: Buffer): string {
    for (let number = 1; ; number++) {
      const backup = `${this.path}.trimtab-${number}.bak`;
      try {
        fs.writeFileSync(backup, bytes, { flag: 'wx', mode: this.#mode });
        return backup;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }

  /** A running agent reads its settings again when they change, and must not find half of them. */
  #write(text: string): void {
    const [target, mode] = [followLinks(this.path), this.#mode];
    const draft = `${target}.trimtab-${process.pid}.tmp`;
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      fs.writeFileSync(draft, text, { mode });
      if (mode !== undefined) fs.chmodSync(draft, mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }
}
