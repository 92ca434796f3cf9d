import { Readable } from 'node:stream';
import {
  logVerbosity,
  type MethodDefinition,
  Server,
  ServerCredentials,
  type ServerReadableStream,
  type sendUnaryData,
  setLogVerbosity,
  status,
} from '@grpc/grpc-js';
import { messageOf } from '@trimtab/events';
import { decodeStatus } from '@trimtab/formats/otlp';
import { PROJECT_HEADER } from './access/project.ts';
import type { App } from './context.ts';
import { MAX_BODY_BYTES } from './receive/body.ts';

const ROUTES = {
  '/opentelemetry.proto.collector.trace.v1.TraceService/Export': '/v1/traces',
  '/opentelemetry.proto.collector.logs.v1.LogsService/Export': '/v1/logs',
};
/** How long requests in flight get to finish. An exporter's idle connection must not hold up a stop. */
const DRAIN_MS = 10_000;
const asBytes = (bytes: Buffer) => bytes;

type Call = ServerReadableStream<Buffer, Buffer>;

/** Declared as a stream, which is the same on the wire, so that the key is checked before the message is read. */
const methodAt = (path: string): MethodDefinition<Buffer, Buffer> => ({
  path,
  requestStream: true,
  responseStream: false,
  requestSerialize: asBytes,
  requestDeserialize: asBytes,
  responseSerialize: asBytes,
  responseDeserialize: asBytes,
});

function headersOf(call: Call): Record<string, string> {
  const headers: Record<string, string> = { host: call.getHost(), 'content-type': 'application/x-protobuf' };
  for (const name of ['authorization', PROJECT_HEADER]) {
    const [value] = call.metadata.get(name);
    if (typeof value === 'string') headers[name] = value;
  }
  return headers;
}

/** The HTTP route does the work, so both ways in have the same keys, limits and metrics. */
async function forward(app: App, url: string, call: Call, answer: sendUnaryData<Buffer>): Promise<void> {
  try {
    const payload = Readable.from(call.iterator({ destroyOnReturn: false }), { objectMode: false });
    const { statusCode, rawPayload } = await app.inject({
      method: 'POST',
      url,
      headers: headersOf(call),
      payload,
    });
    if (statusCode === 200) return answer(null, rawPayload);
    const { code, message } = decodeStatus(rawPayload);
    answer({ code, details: message });
  } catch (error) {
    answer({ code: status.UNAVAILABLE, details: messageOf(error) });
  }
}

export interface GrpcServer {
  readonly port: number;
  close(): Promise<void>;
}

/** Takes OTLP over gRPC. Rejects when it cannot listen. */
export async function listenForGrpc(app: App, host: string, port: number): Promise<GrpcServer> {
  // It would print a failure to listen, which the caller reports.
  setLogVerbosity(logVerbosity.NONE);
  const server = new Server({ 'grpc.max_receive_message_length': MAX_BODY_BYTES, 'grpc.enable_channelz': 0 });
  for (const [path, url] of Object.entries(ROUTES))
    server.addService(
      { export: methodAt(path) },
      { export: (call: Call, answer: sendUnaryData<Buffer>) => void forward(app, url, call, answer) },
    );
  const address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  const bound = await new Promise<number>((resolve, reject) =>
    server.bindAsync(address, ServerCredentials.createInsecure(), (error, taken) =>
      error ? reject(error) : resolve(taken),
    ),
  );
  return {
    port: bound,
    async close() {
      const timer = setTimeout(() => server.forceShutdown(), DRAIN_MS);
      await new Promise((resolve) => server.tryShutdown(resolve));
      clearTimeout(timer);
    },
  };
}
