import { pathSegment, UsageError } from '@trimtab/events';
import type { Command } from 'commander';
import { type Client, connect, ServerError } from '../client.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

interface EraseFlags extends ServerFlags {
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Erased {
  readonly items: readonly { readonly session_id: string; readonly event_id: string }[];
  readonly log_kept_until: string | null;
}

const SESSIONS_PER_REQUEST = 5000;

/** The server accepts any id, so a mistyped one would look erased while the real session stayed. */
async function checkStored(client: Client, id: string): Promise<void> {
  try {
    await client.get(`/v1/sessions/${pathSegment(id)}`);
  } catch (error) {
    if (!(error instanceof ServerError && error.status === 404)) throw error;
    throw new UsageError(
      `${error.message} Nothing was erased. Check the id and the project, or add --force.`,
    );
  }
}

function whatStays(logKeptUntil: string | null): string {
  const until = logKeptUntil
    ? `until ${logKeptUntil}, and on Kafka until their segment goes`
    : 'for ever, because log_retention_days is not set';
  return `The ids stay, as the record of the erasure. The log keeps the events, unmasked, ${until}. No route serves them.`;
}

export function eraseCommand(program: Command): void {
  withServerFlags(program.command('erase'))
    .description('erase sessions for good from state, tables and indexes')
    .argument('<sessions...>', 'session ids')
    .option('--force', 'also erase an id that is not stored, so that its events are dropped when they come')
    .option('--json', 'print one {session_id, event_id, log_kept_until} a line')
    .action(async (ids: string[], flags: EraseFlags) => {
      const client = connect(flags);
      if (!flags.force) for (const id of ids) await checkStored(client, id);
      for (let at = 0; at < ids.length; at += SESSIONS_PER_REQUEST) {
        const session_ids = ids.slice(at, at + SESSIONS_PER_REQUEST);
        const { items, log_kept_until } = await client.post<Erased>('/v1/erasures', { session_ids });
        for (const item of items)
          await print(
            flags.json ? JSON.stringify({ ...item, log_kept_until }) : `Erasing ${plain(item.session_id)}`,
          );
        if (!flags.json && at + SESSIONS_PER_REQUEST >= ids.length) console.error(whatStays(log_kept_until));
      }
    });
}
