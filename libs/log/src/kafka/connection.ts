import { setTimeout as sleep } from 'node:timers/promises';
import type { Kafka } from 'kafkajs';
import { type Client, type ClientFactory, clientFactory } from './client.ts';
import { isRefusal, toOutage, withTimeout } from './failure.ts';
import type { KafkaOptions } from './options.ts';

const ATTEMPT_TIMEOUT_MS = 5000;
/** Long enough for a partition's leader to move, and short enough to answer a waiting client. */
const RETRY_FOR_MS = 3000;

/** A kafkajs producer or admin, connected when first used and replaced after any failure. */
export class Connection<T> {
  readonly #newClient: ClientFactory;
  readonly #connect: (kafka: Kafka) => Promise<T>;
  readonly #minAttempts: number;
  #current: { readonly client: Client; readonly connected: Promise<T> } | undefined;
  #closed = false;

  constructor(options: KafkaOptions, connect: (kafka: Kafka) => Promise<T>) {
    this.#newClient = clientFactory(options);
    this.#connect = connect;
    this.#minAttempts = Math.min(options.brokers.length, 2);
  }

  /** Retries for a few seconds, and from a second broker if the list has one. Throws only OutageError. */
  async run<R>(
    work: (connected: T) => Promise<R>,
    { retryForMs = RETRY_FOR_MS, timeoutMs = ATTEMPT_TIMEOUT_MS } = {},
  ): Promise<R> {
    const deadline = performance.now() + retryForMs;
    for (let attempts = 1; ; attempts++) {
      try {
        return await this.#attempt(work, timeoutMs);
      } catch (error) {
        const isLast = performance.now() >= deadline && attempts >= this.#minAttempts;
        if (isLast || this.#closed || isRefusal(error)) throw toOutage(error);
        await sleep(Math.min(attempts * attempts * 10, 500));
      }
    }
  }

  async #attempt<R>(work: (connected: T) => Promise<R>, timeoutMs: number): Promise<R> {
    if (this.#closed) throw new Error('the connection is closed');
    if (!this.#current) {
      const client = this.#newClient();
      this.#current = { client, connected: this.#connect(client.kafka) };
    }
    const current = this.#current;
    try {
      return await withTimeout(current.connected.then(work), timeoutMs);
    } catch (error) {
      current.client.destroy();
      if (this.#current === current) this.#current = undefined;
      throw error;
    }
  }

  /** Calls in flight fail at once. */
  close(): void {
    this.#closed = true;
    this.#current?.client.destroy();
  }
}
