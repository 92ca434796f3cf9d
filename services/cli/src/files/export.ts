import { text } from 'node:stream/consumers';
import { UsageError } from '@trimtab/events';
import { type Client, connect } from '../client.ts';
import type { ServerFlags } from '../options.ts';
import { download } from './download.ts';
import { safeJson, write } from './write.ts';

export interface ExportFlags extends ServerFlags {
  readonly to: string;
  readonly all?: boolean;
}

/** Oldest first. A child comes out with its parent, so it is listed only when its parent is not stored. */
async function allRuns(client: Client): Promise<string[]> {
  const parents = new Map<string, string | null | undefined>();
  for await (const page of client.pages<{ session_id: string; parent_session_id?: string | null }>(
    '/v1/sessions',
  ))
    for (const { session_id, parent_session_id } of page) parents.set(session_id, parent_session_id);
  return [...parents]
    .filter(([id, parent]) => !parent || parent === id || !parents.has(parent))
    .map(([id]) => id)
    .reverse();
}

export async function exportSessions(named: readonly string[], flags: ExportFlags): Promise<void> {
  if (named.length > 0 === Boolean(flags.all))
    throw new UsageError('Name the sessions to export, or give --all.');
  const client = connect(flags);
  const sessions = flags.all ? await allRuns(client) : named;
  for (const session of sessions) {
    const pieces = await download(client, session, flags.to);
    // Several ATIF documents go one a line, as `convert` writes them.
    if (flags.to === 'atif' && sessions.length > 1)
      await write(safeJson(`${JSON.stringify(JSON.parse(await text(pieces)))}\n`));
    else for await (const piece of pieces) await write(safeJson(piece));
  }
}
