import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { UsageError } from '@trimtab/events';
import kafkajs, { type Admin, type Cluster, type ISocketFactory, type SASLOptions } from 'kafkajs';
import { isRefusal, toOutage } from './failure.ts';
import { createCluster } from './kafkajs-internals.ts';
import type { KafkaOptions } from './options.ts';

const CALL_TIMEOUT_MS = 5000;
/** Long enough for a partition's leader to move, and short enough to answer a waiting client. */
const PATIENCE_MS = 3000;

export interface Client {
  readonly cluster: Cluster;
  readonly admin: Admin;
}

interface Attempt extends Client {
  readonly sockets: Set<Socket>;
  readonly waiting: Set<(error: unknown) => void>;
}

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

/**
 * A way to the brokers on which every call ends in time. After any failure its sockets and metadata are
 * thrown away, and the next call starts afresh from the next broker. It throws only OutageError.
 */
export class Link {
  readonly #options: KafkaOptions;
  readonly #tls: ConnectionOptions | undefined;
  #seed: number;
  #attempt: Attempt | undefined;
  #closed = false;

  constructor(options: KafkaOptions) {
    this.#options = options;
    this.#tls = readTls(options);
    this.#seed = Math.floor(Math.random() * options.brokers.length);
  }

  #open(): Attempt {
    const { brokers, sasl } = this.#options;
    const sockets = new Set<Socket>();
    const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
      if (this.#attempt?.sockets !== sockets) throw new Error('the connection was given up');
      const socket = this.#tls
        ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...this.#tls }, onConnect)
        : connect({ host, port }, onConnect);
      sockets.add(socket);
      return socket
        .setNoDelay()
        .setKeepAlive(true, 60_000)
        .once('close', () => sockets.delete(socket));
    };
    const kafka = new kafkajs.Kafka({
      clientId: 'trimtab',
      brokers: [brokers[this.#seed++ % brokers.length] as string],
      sasl: sasl as SASLOptions | undefined,
      socketFactory,
      connectionTimeout: CALL_TIMEOUT_MS,
      // We do the timing and retrying: kafkajs nests its retries, and polls each connection for timeouts.
      enforceRequestTimeout: false,
      retry: { retries: 0 },
      logLevel: kafkajs.logLevel.NOTHING,
    });
    return { cluster: createCluster(kafka), admin: kafka.admin(), sockets, waiting: new Set() };
  }

  #drop(attempt: Attempt | undefined, error: unknown): void {
    if (!attempt || this.#attempt !== attempt) return;
    this.#attempt = undefined;
    for (const reject of attempt.waiting) reject(error);
    // With an error, so that kafkajs lets go of the requests in flight.
    for (const socket of attempt.sockets) socket.destroy(new Error('the connection was given up'));
  }

  async call<T>(work: (client: Client) => Promise<T>, timeoutMs = CALL_TIMEOUT_MS): Promise<T> {
    if (this.#closed) throw toOutage(new Error('the connection is closed'));
    this.#attempt ??= this.#open();
    const attempt = this.#attempt;
    let fail = (_error: unknown) => {};
    const timer = setTimeout(() => fail(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    try {
      return await new Promise<T>((resolve, reject) => {
        fail = reject;
        attempt.waiting.add(fail);
        work(attempt).then(resolve, reject);
      });
    } catch (error) {
      this.#drop(attempt, error);
      throw toOutage(error);
    } finally {
      clearTimeout(timer);
      attempt.waiting.delete(fail);
    }
  }

  /** `call`, tried again for a few seconds, and from a second broker if the list has one. */
  async retry<T>(
    work: (client: Client) => Promise<T>,
    { patienceMs = PATIENCE_MS, timeoutMs = CALL_TIMEOUT_MS } = {},
  ): Promise<T> {
    const deadline = performance.now() + patienceMs;
    for (let tries = 1; ; tries++) {
      try {
        return await this.call(work, timeoutMs);
      } catch (error) {
        const spent = performance.now() >= deadline && tries >= Math.min(this.#options.brokers.length, 2);
        if (spent || this.#closed || isRefusal(error)) throw error;
        await sleep(Math.min(tries * tries * 10, 500));
      }
    }
  }

  /** Calls in flight fail at once. */
  close(): void {
    this.#closed = true;
    this.#drop(this.#attempt, new Error('the connection is closed'));
  }
}
