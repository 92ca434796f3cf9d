import type { EventJson } from '@trimtab/events';
import { type Connection, RefusedError } from './server.ts';
import { Spool, type Spooled } from './spool.ts';

const BATCH_BYTES = 256 * 1024;

/** Sends events to a server, after those that wait for it. */
export class Delivery {
  /** The server's first objection, to the sender or to one event. */
  refusal: string | undefined;
  readonly #connection: Connection;
  readonly #spool: Spool;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#spool = new Spool(connection.server);
  }

  /** False when the events have gone into the spool instead. */
  async send(events: readonly EventJson[]): Promise<boolean> {
    const sent = (await this.drain()) && (await this.#post(events.map((event) => JSON.stringify(event))));
    if (!sent) await this.#spool.add(events);
    return sent;
  }

  /**
   * Sends what waits, oldest first, and says whether that is all of it. A long backlog gets half of the time that is
   * left, and the rest goes with later calls. Two hooks may send the same file, and its events then count once.
   */
  async drain(onSent?: (lines: readonly string[]) => void): Promise<boolean> {
    const reserveMs = this.#connection.leftMs / 2;
    for (const batch of inBatches(this.#spool.list())) {
      if (this.#connection.leftMs < reserveMs) return false;
      const lines = Spool.read(batch);
      if (!(await this.#post(lines))) return false;
      Spool.remove(batch);
      onSent?.(lines);
    }
    return true;
  }

  /** False when the lines are to be tried again. One invalid event is left out, or it would hold up all the others. */
  async #post(lines: string[]): Promise<boolean> {
    while (lines.length > 0) {
      try {
        return (await this.#connection.request('/v1/events', lines.join('\n'))) !== undefined;
      } catch (error) {
        if (!(error instanceof RefusedError)) throw error;
        this.refusal ??= error.message;
        // The same body will never be small enough, but a key or a URL can be mended.
        if (error.status === 413) break;
        if (error.status !== 400 || !error.line || lines.splice(error.line - 1, 1).length === 0) return false;
      }
    }
    return true;
  }
}

function* inBatches(files: readonly Spooled[]): Generator<Spooled[]> {
  let batch: Spooled[] = [];
  let bytes = 0;
  for (const file of files) {
    if (batch.length > 0 && bytes + file.bytes > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(file);
    bytes += file.bytes;
  }
  if (batch.length > 0) yield batch;
}
