import { adviceFromBlock } from './advice.ts';
import { retrieveExamples } from './examples.ts';
import type { NewEvent } from './record/fields.ts';
import { toEvent } from './record/to-event.ts';
import { http } from './remote/http.ts';
import { type Client, Session, type SessionPlace, type SessionStart, startSession } from './session.ts';
import { type Options, readSettings, type Settings } from './settings.ts';
import { type Channel, SILENT, type Transport } from './transport.ts';

export interface TrimtabOptions extends Options {
  /** `inline()` or `kafka()`. Default: HTTP, to `url`. */
  readonly transport?: Transport;
}

/** Records agents' runs and fetches their feedback. One serves a whole process. */
export class Trimtab {
  readonly #settings: Settings;
  readonly #channel: Channel;
  readonly #client: Client;
  #closing: Promise<boolean> | undefined;

  /** Connects to nothing yet. Throws only for an invalid option. */
  constructor(options: TrimtabOptions = {}) {
    this.#settings = readSettings(options);
    this.#channel = this.#settings.enabled ? (options.transport ?? http).open(this.#settings) : SILENT;
    const hasServer = !options.transport || this.#settings.url !== undefined;
    this.#client = {
      record: (event) => this.record(event),
      context: (sessionId) => this.#channel.context(sessionId),
      advice: async (sessionId, since, beforeStop) =>
        this.#channel.advice
          ? this.#channel.advice(sessionId, since, beforeStop)
          : adviceFromBlock(await this.#channel.context(sessionId), since),
      examples: async (prompt, more) =>
        hasServer
          ? retrieveExamples(prompt, {
              ...this.#settings,
              timeoutMs: this.#settings.contextTimeoutMs,
              ...more,
            })
          : [],
    };
  }

  /** Starts a run. */
  session(start: SessionStart = {}): Session {
    return startSession(this.#client, start);
  }

  /** Continues a run that was started elsewhere or earlier, without recording a start. */
  resume(position: SessionPlace): Session {
    return new Session(this.#client, position);
  }

  /** Records an event of any session, in the form that `POST /v1/events` takes. */
  record(input: NewEvent): void {
    if (!this.#settings.enabled) return;
    const read = toEvent(input, this.#settings);
    if (read) this.#channel.send(read.event, read.mayRepeat);
  }

  /** Sends what is buffered. False means that some of it still waits, and is being retried. */
  flush(): Promise<boolean> {
    return this.#channel.flush();
  }

  /** Flushes and disconnects. False means that events were given up; `onProblem` is told which. */
  close(): Promise<boolean> {
    this.#closing ??= this.#channel.close();
    return this.#closing;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }
}
