import { cache, noteRefusal } from './cache.ts';
import { apiKey, isMissing, projectInUrl, requestJson } from './client.ts';
import { sessionPath } from './sessions.ts';
import type { Responses } from './types.generated.ts';

/** The route's own limit. Past it the server hangs up mid-upload, which a browser reports as no answer. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;
/** As for the command: a file changed more lately than this may still be growing. */
const GROWING_MS = 10 * 60 * 1000;
const STORING_RETRIES = 60;

export interface ImportOutcome {
  readonly name: string;
  readonly imported?: Responses['postImport'];
  readonly problem?: string;
}

export async function importFile(file: File): Promise<ImportOutcome> {
  const { name, size } = file;
  if (size > MAX_FILE_BYTES) return { name, problem: 'It is over 64 MiB. "trimtab import" takes any size.' };
  try {
    // A dropped folder looks like a file until it is read.
    await file.slice(0, 1).arrayBuffer();
  } catch {
    return { name, problem: 'It could not be read. For a folder, use "trimtab import".' };
  }
  try {
    // The file goes to the project that the tab shows, whichever it was exported from. A key names its own.
    const project = projectInUrl() || (apiKey.get() ? undefined : 'default');
    const query = { project, growing: Date.now() - file.lastModified < GROWING_MS };
    return { name, imported: await requestJson<'postImport'>('/v1/import', { query, body: file }) };
  } catch (error) {
    noteRefusal(error);
    return { name, problem: (error as Error).message };
  }
}

/** An import is answered once it is in the log, which is a moment before it can be read. */
export function whenStored(id: string): Promise<void> {
  return cache.prefetchQuery({
    queryKey: ['live', id, 'session'],
    queryFn: () => requestJson(sessionPath(id)),
    retry: (failures, error) => failures < STORING_RETRIES && isMissing(error),
  });
}
