import type { Dirent } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join, relative, sep } from 'node:path';
import { FILE_LIMITS, nameOf, type Source, unreadable } from '@trimtab/formats';

const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);
/** OpenHands keeps a run as a folder named events, with a numbered file for each event. */
const EVENT_FILE = /^(?:event-)?\d+(?:-[\da-f-]+)?\.json$/;
const SESSION_FILE = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.jsonl$/;
/** SQLite's files beside a database. They are read with it. */
const DATABASE_PART = /\.(?:db|sqlite3?)-(?:wal|shm|journal)$/;

/** A file or folder to import. */
export interface Root {
  readonly path: string;
  /** In a folder, only files whose path below it matches. That path begins with a slash. */
  readonly only?: RegExp;
}

export interface FoundFile {
  readonly name: string;
  /** Whether the person named it, as against a folder that holds it. */
  readonly named: boolean;
  open(): Promise<{ source: Source; growing: boolean }>;
  /** Changes whenever reading the file again could give more. */
  version(): Promise<string>;
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

async function* joined(paths: readonly string[]): AsyncGenerator<Uint8Array> {
  for (const path of paths) {
    const bytes = await readFile(path).catch((error) => Promise.reject(unreadable(path, error)));
    yield Buffer.concat([bytes, Buffer.from('\n')]);
  }
}

/** A database's latest writes are in its log, and leave the file itself as it was. */
async function stateOf(name: string, parts: readonly string[] = []) {
  const own = await stat(name);
  const companion = /\.(?:db|sqlite3?)$/.test(name) ? `${name}-wal` : parts.at(-1);
  const other = companion ? await stat(companion).catch(() => undefined) : undefined;
  // Reading a database can leave an empty log behind.
  const stats = other?.size ? [own, other] : [own];
  const growing = stats.some(({ mtimeMs }) => Date.now() - mtimeMs < FILE_LIMITS.growingMs);
  return { growing, version: [growing, ...stats.flatMap(({ size, mtimeMs }) => [size, mtimeMs])].join() };
}

function foundFile(name: string, named: boolean, parts?: readonly string[]): FoundFile {
  return {
    name,
    named,
    async open() {
      const { growing } = await stateOf(name, parts).catch((error) =>
        Promise.reject(unreadable(name, error)),
      );
      return { source: parts ? joined(parts) : name, growing };
    },
    version: async () => (await stateOf(name, parts).catch(() => undefined))?.version ?? '',
  };
}

/** By name. Claude Code's sessions go first, from the oldest, so that history stays with the one that made it. */
async function inOrder(folder: string, entries: readonly Dirent[]): Promise<Dirent[]> {
  const bornMs = new Map<Dirent, number | undefined>();
  for (const entry of entries.filter(({ name }) => SESSION_FILE.test(name)))
    bornMs.set(entry, (await stat(join(folder, entry.name)).catch(() => undefined))?.birthtimeMs);
  const placeOf = (entry: Dirent) => bornMs.get(entry) ?? Number.MAX_SAFE_INTEGER;
  return entries.toSorted((a, b) => placeOf(a) - placeOf(b) || byName(a.name, b.name));
}

/** Links to folders are not followed, since they can form a loop. */
async function* walk(folder: string): AsyncGenerator<FoundFile> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => unreadable(folder, error));
  if (entries instanceof Error)
    return yield { name: folder, named: false, open: () => Promise.reject(entries), version: async () => '' };
  const parts: string[] = [];
  for (const entry of await inOrder(folder, entries)) {
    const path = join(folder, entry.name);
    const isFile = entry.isSymbolicLink()
      ? (await stat(path).catch(() => undefined))?.isFile()
      : entry.isFile();
    if (entry.isDirectory() && !SKIPPED_FOLDERS.has(entry.name)) yield* walk(path);
    else if (isFile && basename(folder) === 'events' && EVENT_FILE.test(entry.name)) parts.push(path);
    else if (isFile && !DATABASE_PART.test(entry.name)) yield foundFile(path, false);
  }
  if (parts.length > 0) yield foundFile(folder, false, parts);
}

/** Every file in these files and folders, in a fixed order. Throws when one of them does not exist. */
export async function findFiles(roots: readonly Root[]): Promise<FoundFile[]> {
  const files: FoundFile[] = [];
  for (const { path, only } of roots) {
    const isWanted = ({ name }: FoundFile) =>
      !only || only.test(`/${relative(path, name).replaceAll(sep, '/')}`);
    const kind =
      path === '-' ? undefined : await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
    if (!kind)
      files.push({
        name: nameOf(path),
        named: true,
        open: async () => ({ source: path, growing: false }),
        version: async () => '',
      });
    else if (!kind.isDirectory()) files.push(foundFile(path, true));
    else for await (const file of walk(path)) if (isWanted(file)) files.push(file);
  }
  return files;
}
