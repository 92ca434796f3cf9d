import { messageOf } from '@trimtab/events';
import { commonProperties, KAFKA_VERSION } from './kafka.ts';
import { freePort, HOST } from './ports.ts';
import { REGISTRY_PATH, REGISTRY_VERSION } from './registry.ts';
import type { ServerName } from './shared.ts';
import { isQuickSuite } from './suite.ts';
import { hasTool, runTool } from './tools.ts';

export interface SharedServer {
  readonly url: string;
  stop(): Promise<unknown>;
}

interface Recipe {
  readonly image: string;
  readonly port: number;
  readonly url: string;
  readonly env?: Record<string, string>;
  /** A line of its output, or an HTTP path that answers. */
  readonly ready: RegExp | string;
}

/** With the image's download. It leaves time to start a process instead before the test that asked times out. */
const START_TIMEOUT_MS = 90_000;

function kafkaEnvironment(address: string): Record<string, string> {
  const properties = {
    ...commonProperties(1),
    'node.id': 0,
    'controller.quorum.voters': '0@localhost:9093',
    listeners: 'PLAINTEXT://:9092,CONTROLLER://:9093',
    'advertised.listeners': `PLAINTEXT://${address}`,
  };
  return Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [
      `KAFKA_${name.toUpperCase().replaceAll('.', '_')}`,
      String(value),
    ]),
  );
}

const RECIPES: Record<ServerName, (address: string) => Recipe> = {
  kafka: (address) => ({
    image: `apache/kafka:${KAFKA_VERSION}`,
    port: 9092,
    url: address,
    env: kafkaEnvironment(address),
    ready: /Kafka Server started/,
  }),
  registry: (address) => ({
    image: `apicurio/apicurio-registry-mem:${REGISTRY_VERSION}`,
    port: 8080,
    url: `http://${address}${REGISTRY_PATH}`,
    ready: `${REGISTRY_PATH}/subjects`,
  }),
  redis: (address) => ({
    image: 'redis:7.0',
    port: 6379,
    url: `redis://${address}`,
    ready: /Ready to accept connections/,
  }),
  clickhouse: (address) => ({
    image: 'clickhouse/clickhouse-server:26.7',
    port: 8123,
    url: `http://${address}`,
    env: { CLICKHOUSE_SKIP_USER_SETUP: '1' },
    ready: '/ping',
  }),
};

/** TRIMTAB_RIG=processes passes over a Docker engine that is there. */
async function dockerAnswers(): Promise<boolean> {
  if (isQuickSuite() || process.env.TRIMTAB_RIG === 'processes' || !hasTool('docker')) return false;
  return runTool('docker', ['version']).then(
    () => true,
    () => false,
  );
}

async function startContainer(name: ServerName): Promise<SharedServer> {
  const { GenericContainer, Wait } = await import('testcontainers');
  // The port is chosen first, because a broker must be told the address that its clients will use.
  const host = await freePort();
  const { image, port, url, env = {}, ready } = RECIPES[name](`${HOST}:${host}`);
  const container = await new GenericContainer(image)
    .withEnvironment(env)
    .withExposedPorts({ container: port, host })
    .withWaitStrategy(typeof ready === 'string' ? Wait.forHttp(ready, port) : Wait.forLogMessage(ready))
    .withStartupTimeout(START_TIMEOUT_MS)
    .start();
  return { url, stop: () => container.stop() };
}

async function startContainerInTime(name: ServerName): Promise<SharedServer> {
  const starting = startContainer(name);
  const timeout = new Promise<void>((resolve) => setTimeout(resolve, START_TIMEOUT_MS).unref());
  const container = await Promise.race([starting, timeout]);
  if (container) return container;
  starting.then((late) => late.stop()).catch(() => {});
  throw new Error(`it took over ${START_TIMEOUT_MS / 1000} s`);
}

/** A container where a Docker engine answers and starts it, and otherwise a process. */
export async function containerOrProcess(
  name: ServerName,
  startProcess: () => Promise<SharedServer>,
): Promise<SharedServer> {
  if (!(await dockerAnswers())) return startProcess();
  try {
    return await startContainerInTime(name);
  } catch (error) {
    console.warn(
      `The ${name} container did not start (${messageOf(error)}), so ${name} runs as a process. ` +
        'TRIMTAB_RIG=processes passes over Docker.',
    );
    return startProcess();
  }
}
