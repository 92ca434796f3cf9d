import { UsageError } from '@trimtab/events';
import type { Command } from 'commander';
import { type Client, connect, ServerError } from '../client.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

interface EraseFlags extends ServerFlags {
  readonly force?: boolean;
  readonly json?: boolean;
}

const pathOf = (id: string) => `/v1/sessions/${encodeURIComponent(id)}`;

/** The server accepts any id, so a mistyped one would look erased while the real session stayed. */
async function checkStored(client: Client, id: string): Promise<void> {
  try {
    await client.get(pathOf(id));
  } catch (error) {
    if (!(error instanceof ServerError && error.status === 404)) throw error;
    throw new UsageError(
      `${error.message} Nothing was erased. Check the id and the project, or add --force.`,
    );
  }
}

export function eraseCommand(program: Command): void {
  withServerFlags(program.command('erase'))
    .description('erase sessions for good from state, tables and indexes')
    .argument('<sessions...>', 'session ids')
    .option('--force', 'also erase an id that is not stored, so that its events are dropped when they come')
    .option('--json', 'print one {session_id, event_id} a line')
    .action(async (ids: string[], flags: EraseFlags) => {
      const client = connect(flags);
      if (!flags.force) for (const id of ids) await checkStored(client, id);
      for (const id of ids) {
        const response = await client.request(pathOf(id), { method: 'DELETE' });
        const answer = await response.text();
        await print(flags.json ? answer : `Erasing ${plain(id)}`);
      }
    });
}
