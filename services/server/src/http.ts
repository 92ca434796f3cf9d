import { randomBytes } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import type { ApiOptions, App } from '@trimtab/api';
import { messageOf, UsageError } from '@trimtab/events';
import { foldOf } from './fold.ts';
import { VERSION, WEB_ROOT } from './installation.ts';
import { memoryOf } from './memory.ts';
import { retentionOf } from './retention.ts';
import type { Runtime } from './runtime.ts';
import { writeServerFile } from './server-file.ts';
import { DEFAULT_GRPC_PORT, DEFAULT_PORT } from './settings/constants.ts';
import { accessOf, maskOf } from './settings/security.ts';
import { consumerGroups } from './workers.ts';

export interface HttpServer {
  readonly url: string;
  close(): Promise<void>;
}

type Problems = () => Promise<string[]>;

async function listen(app: App, host: string, port: number): Promise<HttpServer> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new UsageError(
      code === 'EADDRINUSE'
        ? `Port ${port} is already in use on ${host}, perhaps by another Trimtab or an OpenTelemetry collector. Stop that, or choose another port with --port.`
        : `Cannot listen on ${host} port ${port}: ${messageOf(error)}`,
    );
  }
  const shown = { '0.0.0.0': '127.0.0.1', '::': '[::1]' }[host] ?? (host.includes(':') ? `[${host}]` : host);
  return { url: `http://${shown}:${(app.server.address() as AddressInfo).port}`, close: () => app.close() };
}

/** A server on another HTTP port is not the one that exporters look for, so it leaves OTLP's gRPC port alone. */
export const grpcPortOf = ({ port, grpc_port }: Pick<Runtime['settings'], 'port' | 'grpc_port'>) =>
  grpc_port ?? (port === DEFAULT_PORT && DEFAULT_GRPC_PORT);

async function startGrpc({ settings, logger }: Runtime, app: App) {
  const port = grpcPortOf(settings);
  if (port === false) return undefined;
  const { listenForGrpc } = await import('@trimtab/api/grpc');
  try {
    const server = await listenForGrpc(app, settings.host, port);
    logger.info({ port: server.port }, 'taking OTLP over gRPC');
    return server;
  } catch (error) {
    const isTaken = messageOf(error).includes('EADDRINUSE');
    const cause = isTaken
      ? 'is already in use, perhaps by an OpenTelemetry collector'
      : `cannot be opened (${messageOf(error)})`;
    logger.warn(
      `Port ${port} ${cause}, so OTLP over gRPC is off. Set grpc_port to another port, or to false.`,
    );
    return undefined;
  }
}

export async function startApi(
  runtime: Runtime,
  problems: Problems,
  receiveElsewhere?: ApiOptions['receiveElsewhere'],
): Promise<HttpServer> {
  const { settings, stores, logger, metrics } = runtime;
  const owner =
    settings.mode === 'local'
      ? { data: settings.data, token: randomBytes(24).toString('base64url') }
      : undefined;
  const { createApi } = await import('@trimtab/api');
  const app = await createApi({
    mode: settings.mode,
    version: VERSION,
    access: accessOf(settings, owner),
    log: await stores.log(),
    state: await stores.state(),
    warehouse: await stores.warehouse(),
    fold: await foldOf(settings),
    mask: maskOf(settings),
    memory: await memoryOf(runtime),
    webRoot: WEB_ROOT,
    groups: consumerGroups(settings),
    logRetentionMs: retentionOf(settings).logMs,
    logger: logger.child({ worker: 'api' }),
    metrics,
    problems,
    receiveElsewhere,
  });
  const server = await listen(app, settings.host, settings.port);
  if (owner) writeServerFile(owner.data, { url: server.url, token: owner.token });
  const grpc = await startGrpc(runtime, app);
  return {
    url: server.url,
    async close() {
      await grpc?.close();
      await server.close();
    },
  };
}

export async function startProbes(
  { settings, logger, metrics }: Runtime,
  port: number,
  problems: Problems,
): Promise<HttpServer> {
  const { createProbes } = await import('@trimtab/api');
  return listen(
    createProbes({ mode: settings.mode, version: VERSION, logger, metrics, problems }),
    settings.host,
    port,
  );
}
