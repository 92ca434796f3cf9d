import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What a running local server leaves in its data folder, for the folder's owner alone to read. */
export interface ServerFile {
  readonly url: string;
  readonly token: string;
}

const FORMAT = 1;
const pathIn = (folder: string) => join(folder, 'server.json');

export function writeServerFile(folder: string, server: ServerFile): void {
  // The mode applies only to a new file.
  removeServerFile(folder);
  writeFileSync(pathIn(folder), JSON.stringify({ format: FORMAT, ...server }), { mode: 0o600 });
}

export function removeServerFile(folder: string): void {
  rmSync(pathIn(folder), { force: true });
}

export function readServerFile(folder: string): ServerFile | undefined {
  try {
    const { format, url, token } = JSON.parse(readFileSync(pathIn(folder), 'utf8'));
    return format === FORMAT && URL.canParse(url) && typeof token === 'string' ? { url, token } : undefined;
  } catch {
    return undefined;
  }
}
