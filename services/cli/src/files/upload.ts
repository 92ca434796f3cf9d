import { setTimeout as sleep } from 'node:timers/promises';
import { type Event, eventToJson } from '@trimtab/events';
import { type Client, ServerError } from '../client.ts';

const BATCH_LENGTH = 512 * 1024;
const RETRY_DELAYS_MS = [250, 500, 1000, 2000, 4000, 8000, 15_000];
const RETRIED_STATUSES = new Set([429, 502, 503, 504]);

/** Sends events in order, one request at a time, while the caller reads on. */
export class Uploader {
  readonly #client: Client;
  #body = '';
  #sending: Promise<void> = Promise.resolve();
  #serverReached = false;

  constructor(client: Client) {
    this.#client = client;
  }

  async add(events: readonly Event[]): Promise<void> {
    for (const event of events) {
      this.#body += `${JSON.stringify(eventToJson(event))}\n`;
      if (this.#body.length >= BATCH_LENGTH) await this.#sendBatch();
    }
  }

  /** Resolves once every event is durable. */
  async finish(): Promise<void> {
    if (this.#body) await this.#sendBatch();
    await this.#sending;
  }

  async #sendBatch(): Promise<void> {
    await this.#sending;
    this.#sending = this.#send(this.#body);
    // The failure is thrown where it is next awaited.
    this.#sending.catch(() => {});
    this.#body = '';
  }

  /** Every event has its id, so sending a batch again is harmless. */
  async #send(body: string): Promise<void> {
    const headers = { 'content-type': 'application/x-ndjson' };
    await this.retrying(async () =>
      (await this.#client.request('/v1/events', { method: 'POST', headers, body })).arrayBuffer(),
    );
  }

  /** Repeats a request of the import while the server is busy, or is gone after it has been reached. */
  async retrying<T>(request: () => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        const answer = await request();
        this.#serverReached = true;
        return answer;
      } catch (error) {
        if (!(error instanceof ServerError)) throw error;
        const isTransient =
          error.status === undefined ? this.#serverReached : RETRIED_STATUSES.has(error.status);
        const delay = RETRY_DELAYS_MS[attempt];
        if (isTransient && delay !== undefined) await sleep(delay);
        else if (!this.#serverReached) throw error;
        else
          throw new ServerError(
            `${error.message} Run the import again to finish it: nothing is stored twice.`,
            error.status,
          );
      }
    }
  }
}
