import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '@trimtab/events';
import { ROOT } from './cache.ts';
import { startClickHouse } from './clickhouse.ts';
import { containerOrProcess, type SharedServer } from './containers.ts';
import { startKafka } from './kafka.ts';
import { HOST } from './ports.ts';
import { startRedis } from './redis.ts';
import { startRegistry } from './registry.ts';
import { RIG_URL_VARIABLE, type ServerName } from './shared.ts';
import { runTool, UnavailableError } from './tools.ts';

type Started = Promise<SharedServer>;

const PROCESSES: Record<ServerName, () => Started> = {
  kafka: startKafka,
  registry: startRegistry,
  redis: startRedis,
  clickhouse: startClickHouse,
};

/** Brings dist/ up to date, and starts each shared server when a test file first asks for it. */
export default async function setup(): Promise<() => Promise<void>> {
  await runTool(process.execPath, ['scripts/setup.mjs'], ROOT);

  const started = new Map<ServerName, Started>();
  const rig = createServer((request, response) => {
    const name = request.url?.slice(1) as ServerName;
    if (!Object.hasOwn(PROCESSES, name))
      return void response.writeHead(404).end(`The rig has no server named ${name}`);
    const server = started.get(name) ?? containerOrProcess(name, PROCESSES[name]);
    started.set(name, server);
    server.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(error instanceof UnavailableError ? 503 : 500).end(messageOf(error)),
    );
  });
  await once(rig.listen(0, HOST), 'listening');
  process.env[RIG_URL_VARIABLE] = `http://${HOST}:${(rig.address() as AddressInfo).port}`;

  return async () => {
    rig.close().closeAllConnections();
    await Promise.allSettled([...started.values()].map(async (server) => (await server).stop()));
  };
}
