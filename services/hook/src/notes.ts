import { digest, fs, parseObject, path } from './fields.ts';

/** What the hooks that run one at a time pass on to each other. */
export interface Progress {
  /** The model turn under way. Undefined until Claude Code has shown that it reports batches. */
  iteration?: number;
  /** Stands for the user's latest prompt in event ids. */
  prompt?: string;
  /** The digest of that prompt's text, until it has been answered. */
  unanswered?: string;
  /** How much of the transcript has been read. */
  transcript_bytes?: number;
}

type Shelf = 'calls' | 'shown';

const FORMAT = 'v1';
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
export class Notes {
  readonly progress: Progress;
  readonly usable: boolean;
  readonly #folder: string;
  readonly #saved: string;

  constructor(sessionId: string, env: NodeJS.ProcessEnv) {
    const cache =
      env.XDG_CACHE_HOME ||
      env.LOCALAPPDATA ||
      path.join(env.HOME || process.getBuiltinModule('node:os').tmpdir(), '.cache');
    this.#folder = path.join(cache, 'trimtab', 'hook', FORMAT, digest(sessionId));
    this.usable =
      attempt(() => fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 }) ?? true) !== undefined;
    this.#saved = attempt(() => fs.readFileSync(this.#file('progress.json'), 'utf8')) ?? '{}';
    this.progress = parseObject(this.#saved) as Progress;
  }

  #file(name: string): string {
    return path.join(this.#folder, name);
  }

  save(): void {
    const json = JSON.stringify(this.progress);
    if (json === this.#saved) return;
    const draft = this.#file(`draft-${process.pid}`);
    attempt(() => {
      fs.writeFileSync(draft, json);
      fs.renameSync(draft, this.#file('progress.json'));
    });
  }

  /** True for the first to mark this. */
  mark(shelf: Shelf, what: string): boolean {
    try {
      fs.closeSync(fs.openSync(this.#file(`${shelf}-${digest(what)}`), 'wx'));
      return true;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'EEXIST';
    }
  }

  /** Removes a shelf's marks, except those for `kept`. */
  clear(shelf: Shelf, kept: readonly string[] = []): void {
    const names = kept.map((what) => `${shelf}-${digest(what)}`);
    for (const name of attempt(() => fs.readdirSync(this.#folder)) ?? [])
      if (name.startsWith(shelf) && !names.includes(name)) attempt(() => fs.unlinkSync(this.#file(name)));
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
