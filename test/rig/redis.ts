import { freePort, HOST } from './ports.ts';
import { type Server, startServer } from './server.ts';
import { startOrStop, stopAll } from './server-process.ts';
import { needTools, runTool } from './tools.ts';
import { until } from './until.ts';

const SLOTS = 16_384;

function command(url: string, ...args: (string | number)[]): Promise<string> {
  return runTool('redis-cli', ['-h', HOST, '-p', new URL(url).port, ...args.map(String)]);
}

/** `args` go to redis-server, such as `['--appendonly', 'yes']`. Without that it forgets everything on a restart. */
export async function startRedis({ args = [] }: { args?: readonly string[] } = {}): Promise<Server> {
  needTools('redis-server', 'redis-cli');
  const port = await freePort();
  const url = `redis://${HOST}:${port}`;
  return startServer('redis', url, () => ({
    command: 'redis-server',
    args: ['--bind', HOST, '--port', String(port), '--save', '', ...args],
    ready: async () => /PONG|NOAUTH/.test(await command(url, 'ping').catch(() => '')),
  }));
}

export interface RedisCluster {
  /** The first node. */
  readonly url: string;
  readonly nodes: readonly Server[];
  stop(): Promise<void>;
}

/** Three primaries that share the slots. */
export async function startRedisCluster(): Promise<RedisCluster> {
  const busPorts = [await freePort(), await freePort(), await freePort()];
  const nodes = await Promise.all(
    busPorts.map((bus) => startRedis({ args: ['--cluster-enabled', 'yes', '--cluster-port', String(bus)] })),
  );
  const { url } = nodes[0] as Server;
  const firstSlot = (index: number) => Math.floor((index * SLOTS) / nodes.length);
  await startOrStop(nodes, async () => {
    for (const [index, node] of nodes.entries()) {
      await command(node.url, 'cluster', 'addslotsrange', firstSlot(index), firstSlot(index + 1) - 1);
      await command(url, 'cluster', 'meet', HOST, new URL(node.url).port, busPorts[index] as number);
    }
    for (const node of nodes) {
      await until('the Redis Cluster to form', async () =>
        (await command(node.url, 'cluster', 'info')).includes('cluster_state:ok'),
      );
    }
  });
  return { url, nodes, stop: () => stopAll(nodes) };
}
