import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The trimtab package's folder, whether this runs from its bundle or from source. */
function findRoot(folder: string): string {
  if (existsSync(join(folder, 'schemas', 'avro'))) return folder;
  if (folder === dirname(folder))
    throw new Error('The trimtab package is incomplete: it has no schemas folder.');
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

export const VERSION: string = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version;
export const MIGRATIONS_DIR = join(root, 'schemas', 'clickhouse');
export const WEB_ROOT = join(root, 'dist', 'web');
