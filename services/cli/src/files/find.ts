import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { nameOf, type Source, unreadable } from '@trimtab/formats';

/** A file changed more lately than this is taken to be still growing. */
const GROWING_MS = 10 * 60 * 1000;
const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);
/** OpenHands keeps a run as a folder named events, with a numbered file for each event. */
const EVENT_FILE = /^(?:event-)?\d+(?:-[\da-f-]+)?\.json$/;

export interface FoundFile {
  readonly name: string;
  /** Whether the person named it, as against a folder that holds it. */
  readonly named: boolean;
  open(): Promise<{ source: Source; growing: boolean }>;
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

async function* joined(paths: readonly string[]): AsyncGenerator<Uint8Array> {
  for (const path of paths) {
    const bytes = await readFile(path).catch((error) => Promise.reject(unreadable(path, error)));
    yield Buffer.concat([bytes, Buffer.from('\n')]);
  }
}

function foundFile(name: string, named: boolean, parts?: readonly string[]): FoundFile {
  return {
    name,
    named,
    async open() {
      const { mtimeMs } = await stat(name).catch((error) => Promise.reject(unreadable(name, error)));
      return { source: parts ? joined(parts) : name, growing: Date.now() - mtimeMs < GROWING_MS };
    },
  };
}

/** Links to folders are not followed, since they can form a loop. */
async function* walk(folder: string): AsyncGenerator<FoundFile> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => unreadable(folder, error));
  if (entries instanceof Error)
    return yield { name: folder, named: false, open: () => Promise.reject(entries) };
  const parts: string[] = [];
  for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    const isFile = entry.isSymbolicLink()
      ? (await stat(path).catch(() => undefined))?.isFile()
      : entry.isFile();
    if (entry.isDirectory() && !SKIPPED_FOLDERS.has(entry.name)) yield* walk(path);
    else if (isFile && basename(folder) === 'events' && EVENT_FILE.test(entry.name)) parts.push(path);
    else if (isFile) yield foundFile(path, false);
  }
  if (parts.length > 0) yield foundFile(folder, false, parts);
}

/** Every file in these files and folders, in a fixed order. Throws when one of them does not exist. */
export async function findFiles(paths: readonly string[]): Promise<FoundFile[]> {
  const files: FoundFile[] = [];
  for (const path of paths) {
    const kind =
      path === '-' ? undefined : await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
    if (!kind)
      files.push({ name: nameOf(path), named: true, open: async () => ({ source: path, growing: false }) });
    else if (!kind.isDirectory()) files.push(foundFile(path, true));
    else for await (const file of walk(path)) files.push(file);
  }
  return files;
}
