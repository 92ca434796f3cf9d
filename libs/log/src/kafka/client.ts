import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { UsageError } from '@trimtab/events';
import kafkajs, { type ISocketFactory, type Kafka, type KafkaConfig, type SASLOptions } from 'kafkajs';
import './compression.ts';
import type { KafkaOptions } from './options.ts';

export const METADATA_MAX_AGE_MS = 30_000;

export interface Client {
  readonly kafka: Kafka;
  /** Closes every socket at once. kafkajs's `disconnect` waits for answers that a hung broker never gives. */
  destroy(): void;
}

export type ClientFactory = (config?: Partial<KafkaConfig>) => Client;

function readTls({ ssl }: KafkaOptions): ConnectionOptions | undefined {
  if (!ssl) return undefined;
  const read = ([name, value]: [string, string | undefined]) => {
    try {
      return [
        name,
        value === undefined || value.includes('-----BEGIN') ? value : readFileSync(value, 'utf8'),
      ];
    } catch (error) {
      // The value is left out of the message, since it may be a mangled key.
      throw new UsageError(
        `kafka.ssl.${name} is neither PEM text nor a file that can be read (${(error as NodeJS.ErrnoException).code})`,
      );
    }
  };
  return Object.fromEntries(Object.entries(ssl).map(read));
}

/** Each client that it makes starts from the next broker in the list. */
export function clientFactory(options: KafkaOptions): ClientFactory {
  const { brokers, sasl } = options;
  const tls = readTls(options);
  let seed = Math.floor(Math.random() * brokers.length);

  return (config) => {
    const sockets = new Set<Socket>();
    let destroyed = false;
    const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
      if (destroyed) throw new Error('the connection was closed');
      const socket = tls
        ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...tls }, onConnect)
        : connect({ host, port }, onConnect);
      sockets.add(socket);
      socket.once('close', () => sockets.delete(socket));
      return socket.setNoDelay().setKeepAlive(true, 60_000);
    };
    seed++;
    const kafka = new kafkajs.Kafka({
      clientId: 'trimtab',
      brokers: [brokers[seed % brokers.length] as string],
      sasl: sasl as SASLOptions | undefined,
      socketFactory,
      connectionTimeout: 5000,
      enforceRequestTimeout: false,
      // With retries of its own, `send` can resolve with a partition unwritten:
      // https://github.com/tulios/kafkajs/issues/1798
      retry: { retries: 0 },
      logLevel: kafkajs.logLevel.NOTHING,
      ...config,
    });
    function destroy(): void {
      destroyed = true;
      // With an error, so that kafkajs rejects the requests in flight.
      for (const socket of sockets) socket.destroy(new Error('the connection was closed'));
    }
    return { kafka, destroy };
  };
}
