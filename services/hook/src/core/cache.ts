import { fs, path } from './fields.ts';

/** A folder of the hook's own files. */
export function cacheFolder(...names: readonly string[]): string {
  const { env } = process;
  const cache =
    env.XDG_CACHE_HOME ||
    env.LOCALAPPDATA ||
    path.join(env.HOME || process.getBuiltinModule('node:os').tmpdir(), '.cache');
  return path.join(cache, 'trimtab', ...names);
}

/** A disk that refuses the hook's files must not stop the hook. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** False when it cannot be made. Only its owner may enter it. */
export const makeFolder = (folder: string) =>
  attempt(() => fs.mkdirSync(folder, { recursive: true, mode: 0o700 }) ?? true) !== undefined;

export const listFolder = (folder: string) => attempt(() => fs.readdirSync(folder)) ?? [];
export const readFile = (file: string) => attempt(() => fs.readFileSync(file, 'utf8'));
export const removeFile = (file: string) => attempt(() => fs.unlinkSync(file));

/** A hook that reads the file meanwhile finds the old content or the new. */
export function replaceFile(file: string, content: string): void {
  const draft = path.join(path.dirname(file), `draft-${process.pid}`);
  attempt(() => {
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, file);
  });
}

export const ageMs = (file: string) =>
  Date.now() - (attempt(() => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs) ?? 0);

/** Removes each folder inside `parent` that has not changed for this long. */
export function removeOldFolders(parent: string, keptMs: number): void {
  for (const name of listFolder(parent)) {
    const folder = path.join(parent, name);
    if (ageMs(folder) > keptMs) attempt(() => fs.rmSync(folder, { recursive: true }));
  }
}
