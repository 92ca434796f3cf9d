import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { answers, freePort, HOST } from './ports.ts';
import { type Server, startServer } from './server.ts';

export interface ClickHouseOptions {
  /** Elements to add under `<users>`. The `default` user is always there, and cannot have a password. */
  readonly usersXml?: string;
  /** Elements to add under `<profiles>`. */
  readonly profilesXml?: string;
}

// The engine ends with its last statement, so that one sleeps for ever.
const SERVE = `SYSTEM START LISTEN HTTP; SYSTEM START LISTEN TCP;
  SELECT count() FROM system.numbers WHERE sleepEachRow(1) SETTINGS max_block_size = 1 FORMAT Null`;

function writeConfig(folder: string, { usersXml = '', profilesXml = '' }: ClickHouseOptions): string {
  const [config, users] = [join(folder, 'config.xml'), join(folder, 'users.xml')];
  writeFileSync(config, `<clickhouse><users_config>${users}</users_config></clickhouse>`);
  writeFileSync(
    users,
    `<clickhouse><profiles><default/>${profilesXml}</profiles><quotas><default/></quotas><users>
      <default><password/><networks><ip>::/0</ip></networks><profile>default</profile><quota>default</quota>
      <access_management>1</access_management><named_collection_control>1</named_collection_control></default>
      ${usersXml}</users></clickhouse>`,
  );
  return `--config-file=${config}`;
}

/** The real engine behind HTTP and native ports. Its `file()` ignores grants, so it is for tests only. */
export async function startClickHouse(
  options: ClickHouseOptions = {},
): Promise<Server & { readonly nativePort: number }> {
  const [port, nativePort] = [await freePort(), await freePort()];
  const url = `http://${HOST}:${port}`;
  const server = await startServer('clickhouse', url, (folder) => ({
    command: process.execPath,
    args: [
      fileURLToPath(new URL('clickhouse-main.mjs', import.meta.url)),
      ...(options.usersXml || options.profilesXml ? [writeConfig(folder, options)] : []),
      `--path=${join(folder, 'data')}`,
      `--listen_host=${HOST}`,
      `--http_port=${port}`,
      `--tcp_port=${nativePort}`,
      `--query=${SERVE}`,
    ],
    ready: () => answers(`${url}/ping`),
  }));
  return Object.assign(server, { nativePort });
}
