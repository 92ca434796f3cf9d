import { digest } from '@trimtab/formats/hook-ids';
import {
  ageMs,
  attempt,
  cacheFolder,
  listFolder,
  makeFolder,
  readFile,
  removeFile,
  removeOldFolders,
  replaceFile,
} from './cache.ts';
import { fs, parseObject, path } from './fields.ts';

const FORMAT = 'v1';
const FIRST_CURSOR = '0';
const KEPT_MS = 7 * 24 * 3600_000;
const SLOW_MS = 30_000;
const KEPT_ANSWERS = 2;
const CALL_MARK = 'calls-';

export const removeOldNotes = () => removeOldFolders(cacheFolder('hook', FORMAT), KEPT_MS);

/** What the hook remembers of one session between runs. */
export class Notes<Progress extends object = object> {
  /** What one run passes on to the next. At first it has no fields. */
  readonly progress: Partial<Progress>;
  readonly usable: boolean;
  readonly #folder: string;
  #saved: string;

  constructor(sessionId: string) {
    this.#folder = cacheFolder('hook', FORMAT, digest(sessionId));
    this.usable = makeFolder(this.#folder);
    this.#saved = readFile(this.file('progress.json')) ?? '{}';
    this.progress = parseObject(this.#saved) as Partial<Progress>;
  }

  file(name: string): string {
    return path.join(this.#folder, name);
  }

  save(): void {
    const json = JSON.stringify(this.progress);
    if (json !== this.#saved) replaceFile(this.file('progress.json'), json);
    this.#saved = json;
  }

  /** How far the agent has been given its advice. */
  get cursor(): string {
    return readFile(this.file('cursor')) || FIRST_CURSOR;
  }

  set cursor(cursor: string) {
    if (cursor !== this.cursor) replaceFile(this.file('cursor'), cursor);
  }

  /** Answers that came when the agent could not take them. The server gives each only once. */
  get keptAdvice(): string[] {
    const { answers } = parseObject(readFile(this.file('kept-advice.json')) ?? '{}');
    return Array.isArray(answers) ? answers.map(String) : [];
  }

  set keptAdvice(answers: readonly string[]) {
    const file = this.file('kept-advice.json');
    if (answers.length === 0) removeFile(file);
    else replaceFile(file, JSON.stringify({ answers: answers.slice(-KEPT_ANSWERS) }));
  }

  /** For when the agent has lost its history, so that what still holds is given again. */
  forgetAdvice(): void {
    this.cursor = FIRST_CURSOR;
    this.keptAdvice = [];
  }

  hasCall(key: string): boolean {
    return fs.existsSync(this.file(CALL_MARK + digest(key)));
  }

  markCall(key: string): void {
    attempt(() => fs.writeFileSync(this.file(CALL_MARK + digest(key)), ''));
  }

  clearCalls(): void {
    for (const name of listFolder(this.#folder)) if (name.startsWith(CALL_MARK)) removeFile(this.file(name));
  }

  /** Whether the server has lately let a hook run out of time. */
  get slow(): boolean {
    return ageMs(this.file('slow')) < SLOW_MS;
  }

  set slow(slow: boolean) {
    if (slow) replaceFile(this.file('slow'), '1');
    else removeFile(this.file('slow'));
  }
}
