import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '@trimtab/events';
import { readServerFile } from '@trimtab/server/server-file';
import type { Settings } from '@trimtab/server/settings';
import { runSql, type SqlResult } from '@trimtab/warehouse/sql';
import type { Command } from 'commander';
import { connect } from '../client.ts';
import { type ServerFlags, settingsOf } from '../options.ts';

const askServer = (flags: ServerFlags, query: string) => connect(flags).post<SqlResult>('/v1/sql', { query });

async function askWarehouse(settings: Settings, query: string): Promise<SqlResult> {
  const { checkPrepared, openStores } = await import('@trimtab/server');
  const stores = openStores(settings);
  try {
    await checkPrepared(stores, 'warehouse');
    return await runSql(await stores.warehouse(), query);
  } finally {
    await stores.close();
  }
}

/** A data folder answers for itself, or through the server that has it open. */
async function askFolder(settings: Settings, query: string): Promise<SqlResult> {
  const { FolderInUseError } = await import('@trimtab/server/data-folder');
  try {
    return await askWarehouse(settings, query);
  } catch (error) {
    const server = error instanceof FolderInUseError && readServerFile(settings.data);
    if (!server) throw error;
    return askServer({ url: server.url, key: server.token }, query);
  }
}

/** Runs the query where the flags point, or else the settings: a server, a ClickHouse or a data folder. */
export async function ask(query: string, command: Command): Promise<SqlResult> {
  const flags = command.opts<ServerFlags & { data?: string }>();
  if (flags.data !== undefined && command.getOptionValueSource('url') === 'cli')
    throw new UsageError('Give --url or --data, not both.');
  if (flags.data === undefined && flags.url) return askServer(flags, query);
  const settings = await settingsOf(command);
  if (settings.mode === 'cluster') return askWarehouse(settings, query);
  if (existsSync(join(settings.data, 'warehouse'))) return askFolder(settings, query);
  if (flags.data !== undefined) throw new UsageError(`${settings.data} is not a Trimtab data folder.`);
  return askServer(flags, query);
}
