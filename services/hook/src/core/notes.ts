import { digest, fs, parseObject, path } from './fields.ts';

/** A mark says that a tool call was recorded, or that some feedback was shown. */
type MarkKind = 'calls' | 'shown';

const FORMAT = 'v1';
const FIRST_CURSOR = '0';
const KEPT_MS = 7 * 24 * 3600_000;
const SLOW_MS = 30_000;

/** The notes are only a cache, so a disk that refuses them must not stop the hook. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const ageMs = (file: string) =>
  Date.now() - (attempt(() => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs) ?? 0);

/** What the hook remembers of one session between runs. Parallel calls' hooks run at once, so each mark is a file. */
export class Notes<Progress extends object = object> {
  /** What an agent's hooks that run one at a time pass on to each other. At first it has no fields. */
  readonly progress: Partial<Progress>;
  readonly usable: boolean;
  readonly #folder: string;
  readonly #saved: string;
  #cursor: string | undefined;

  constructor(sessionId: string) {
    const { env } = process;
    const cache =
      env.XDG_CACHE_HOME ||
      env.LOCALAPPDATA ||
      path.join(env.HOME || process.getBuiltinModule('node:os').tmpdir(), '.cache');
    this.#folder = path.join(cache, 'trimtab', 'hook', FORMAT, digest(sessionId));
    this.usable =
      attempt(() => fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 }) ?? true) !== undefined;
    this.#saved = attempt(() => fs.readFileSync(this.#file('progress.json'), 'utf8')) ?? '{}';
    this.progress = parseObject(this.#saved) as Partial<Progress>;
  }

  #file(name: string): string {
    return path.join(this.#folder, name);
  }

  save(): void {
    const json = JSON.stringify(this.progress);
    if (json !== this.#saved) this.#replace('progress.json', json);
  }

  #replace(name: string, content: string): void {
    const draft = this.#file(`draft-${process.pid}`);
    attempt(() => {
      fs.writeFileSync(draft, content);
      fs.renameSync(draft, this.#file(name));
    });
  }

  /** How far the agent has been given its feedback. */
  get cursor(): string {
    this.#cursor ??= attempt(() => fs.readFileSync(this.#file('cursor'), 'utf8')) || FIRST_CURSOR;
    return this.#cursor;
  }

  set cursor(cursor: string) {
    if (cursor !== this.cursor) this.#replace('cursor', cursor);
    this.#cursor = cursor;
  }

  /** For when the agent has lost its history, so that what still holds is given again. */
  forgetFeedback(): void {
    this.cursor = FIRST_CURSOR;
    this.clear('shown');
  }

  /** Sets a mark. True unless it was set already. */
  mark(kind: MarkKind, what: string): boolean {
    try {
      fs.closeSync(fs.openSync(this.#file(`${kind}-${digest(what)}`), 'wx'));
      return true;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'EEXIST';
    }
  }

  clear(kind: MarkKind): void {
    for (const name of attempt(() => fs.readdirSync(this.#folder)) ?? [])
      if (name.startsWith(kind)) attempt(() => fs.unlinkSync(this.#file(name)));
  }

  /** Whether the server has lately let a hook run out of time. */
  get slow(): boolean {
    return ageMs(this.#file('slow')) < SLOW_MS;
  }

  set slow(slow: boolean) {
    attempt(() => (slow ? fs.writeFileSync(this.#file('slow'), '1') : fs.unlinkSync(this.#file('slow'))));
  }

  forgetOldSessions(): void {
    const sessions = path.dirname(this.#folder);
    for (const name of attempt(() => fs.readdirSync(sessions)) ?? []) {
      const folder = path.join(sessions, name);
      if (folder !== this.#folder && ageMs(folder) > KEPT_MS)
        attempt(() => fs.rmSync(folder, { recursive: true }));
    }
  }
}
