import { type Event, type EventJson, eventToJson, messageOf } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import type { Settings } from '../settings.ts';
import { addExitHandler, type ExitHandler, removeExitHandler } from './at-exit.ts';
import { pause, withTimeout } from './waiting.ts';

/** One event of a batch that can never be taken. The others were not stored, and are sent again. */
export interface Rejection {
  readonly index: number;
  readonly reason: string;
}

/** Takes some or all of a batch of event JSON from its front, and says how many. It throws in an outage. */
export type Deliver = (lines: readonly string[]) => Promise<number | Rejection>;

interface Entry {
  readonly number: number;
  readonly line: string;
  readonly bytes: number;
  readonly session_id: string;
  readonly event_id: string;
}

const LINGER_MS = 50;
const BATCH_EVENTS = 1000;
const BATCH_BYTES = 1024 * 1024;
const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 5000;
const MAX_RETRY_AFTER_MS = 60_000;
const FLUSH_RETRY_MS = 200;
/** The most that a flush takes even while it makes progress. */
const MAX_FLUSH_MS = 60_000;
const MAX_SESSIONS = 10_000;

/** A bounded buffer that sends one batch at a time, in order, until each is acknowledged. */
export class Outbox implements ExitHandler {
  readonly #deliver: Deliver;
  readonly #settings: Settings;
  readonly #lastDelivered = lru<string>(MAX_SESSIONS);
  #entries: Entry[] = [];
  #bytes = 0;
  #added = 0;
  #timer: NodeJS.Timeout | undefined;
  #sending: Promise<boolean> | undefined;
  #failures = 0;
  #cause: string | undefined;
  #notBeforeMs = 0;
  #closed = false;

  constructor(deliver: Deliver, settings: Settings) {
    this.#deliver = deliver;
    this.#settings = settings;
  }

  /** Once the buffer is full it is the new events that go, since a run's start holds its task and budget. */
  add(event: Event): void {
    const json = eventToJson(event);
    if (event.project !== this.#settings.project) json.project = event.project;
    const line = JSON.stringify(json);
    const bytes = Buffer.byteLength(line);
    const { maxBufferBytes, onProblem } = this.#settings;
    if (this.#closed || this.#bytes + bytes > maxBufferBytes) {
      const why = this.#closed ? 'the client is closed' : `the buffer holds at most ${maxBufferBytes} bytes`;
      const message = `Dropped an event of type ${event.type} in session ${event.session_id}: ${why}`;
      onProblem({ code: this.#closed ? 'closed' : 'buffer_full', message, dropped: [json] });
      return;
    }
    const { session_id, event_id } = event;
    this.#added++;
    this.#entries.push({ number: this.#added, line, bytes, session_id, event_id });
    if (this.#entries.length === 1) addExitHandler(this);
    this.#bytes += bytes;
    if (!this.#sending) this.#timer ??= setTimeout(() => this.#send(), LINGER_MS).unref();
  }

  /** The id of the session's last event that was acknowledged. */
  lastDelivered(sessionId: string): string | undefined {
    return this.#lastDelivered.peek(sessionId);
  }

  /** Sends all that was added so far, without lingering. False at the first failure. */
  async drain(through = this.#added): Promise<boolean> {
    while ((this.#entries[0]?.number ?? Infinity) <= through) {
      if (performance.now() < this.#notBeforeMs || !(await this.#send())) return false;
    }
    return true;
  }

  /** `drain`, tried again for a while. */
  async flush(timeoutMs = this.#settings.flushTimeoutMs): Promise<boolean> {
    const through = this.#added;
    const deadline = performance.now() + timeoutMs;
    const retry = async () => {
      while (!(await this.drain(through))) {
        if (performance.now() + FLUSH_RETRY_MS > deadline) return false;
        await pause(FLUSH_RETRY_MS);
      }
      return true;
    };
    return (await withTimeout(Math.max(timeoutMs, MAX_FLUSH_MS), retry())) === true;
  }

  async close(): Promise<boolean> {
    this.#closed = true;
    const flushed = await this.flush();
    this.abandon();
    return flushed;
  }

  flushBeforeExit(): void {
    this.flush(0).then((flushed) => flushed || this.abandon());
  }

  abandon(): void {
    const lost = this.#entries;
    this.#remove(0, lost.length);
    if (lost.length === 0) return;
    const message = `${lost.length === 1 ? '1 event was' : `${lost.length} events were`} not delivered: ${this.#cause ?? 'the process ended first; await close() before process.exit()'}`;
    this.#settings.onProblem({ code: 'undelivered', message, dropped: lost.map(jsonOf) });
  }

  #remove(index: number, count: number): void {
    for (const { bytes } of this.#entries.slice(index, index + count)) this.#bytes -= bytes;
    this.#entries = this.#entries.toSpliced(index, count);
    if (this.#entries.length === 0) removeExitHandler(this);
  }

  #send(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#entries.length === 0) return Promise.resolve(true);
    this.#sending ??= this.#attempt().then((sent) => {
      this.#sending = undefined;
      if (this.#entries.length > 0) this.#timer ??= setTimeout(() => this.#send(), this.#delayMs()).unref();
      return sent;
    });
    return this.#sending;
  }

  #delayMs(): number {
    if (this.#failures === 0) return 0;
    const backoffMs = Math.min(FIRST_RETRY_MS * 2 ** (this.#failures - 1), MAX_RETRY_MS);
    // At random, so that a fleet does not come back all at once.
    return Math.max(backoffMs * (0.5 + Math.random() / 2), this.#notBeforeMs - performance.now());
  }

  #nextBatch(): Entry[] {
    let bytes = 0;
    const batch = this.#entries.slice(0, BATCH_EVENTS);
    const over = batch.findIndex((entry) => {
      bytes += entry.bytes;
      return bytes > BATCH_BYTES;
    });
    return over < 0 ? batch : batch.slice(0, Math.max(over, 1));
  }

  async #attempt(): Promise<boolean> {
    const batch = this.#nextBatch();
    let result: number | Rejection;
    try {
      result = await this.#deliver(batch.map(({ line }) => line));
    } catch (error) {
      this.#recordFailure(error);
      return false;
    }
    this.#failures = 0;
    this.#cause = undefined;
    // The batch may have been abandoned while it was on its way.
    if (this.#entries[0] !== batch[0]) return true;
    if (typeof result === 'number') {
      for (const { session_id, event_id } of batch.slice(0, result))
        this.#lastDelivered.set(session_id, event_id);
      this.#remove(0, result);
    } else {
      this.#remove(result.index, 1);
      const event = jsonOf(batch[result.index] as Entry);
      const message = `An event of type ${event.type} was refused: ${result.reason}`;
      this.#settings.onProblem({ code: 'invalid_event', message, dropped: [event] });
    }
    return true;
  }

  #recordFailure(error: unknown): void {
    const { retryAfterMs = 0 } = error as { retryAfterMs?: number };
    this.#notBeforeMs = performance.now() + Math.min(retryAfterMs, MAX_RETRY_AFTER_MS);
    this.#cause = messageOf(error);
    this.#failures++;
    if (this.#failures > 1) return;
    const message = `Events are being kept and retried, and the agent goes on without feedback: ${this.#cause}`;
    this.#settings.onProblem({ code: 'unavailable', message });
  }
}

const jsonOf = ({ line }: Entry): EventJson => JSON.parse(line);
