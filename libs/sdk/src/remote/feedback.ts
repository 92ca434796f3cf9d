import { messageOf, pathSegment, type Severity } from '@trimtab/events';
import type { Advice } from '@trimtab/observers';
import { adviceFromBlock } from '../advice.ts';
import type { Settings } from '../settings.ts';
import type { Api } from './api.ts';
import type { Outbox } from './outbox.ts';
import { pause, TIMED_OUT, withTimeout } from './waiting.ts';

/** The longest wait that the context route takes. */
const MAX_WAIT_MS = 10_000;
const ANSWER_MS = 5000;
const PROBE_INTERVAL_MS = 1000;

interface Answer {
  readonly context: string;
  readonly cursor: string | undefined;
}

/**
 * Fetches context blocks from the api. A server that lets one call run out of time is not waited for again
 * until it has answered in the background, so an outage costs the agent one time limit, not one a step.
 */
export class Feedback {
  readonly #api: Api;
  readonly #outbox: Outbox;
  readonly #settings: Settings;
  /** While the server is not waited for: the session that asked last. */
  #stalled: string | undefined;
  #closed = false;

  constructor(api: Api, outbox: Outbox, settings: Settings) {
    this.#api = api;
    this.#outbox = outbox;
    this.#settings = settings;
  }

  async context(sessionId: string): Promise<string> {
    return (await this.#ask(sessionId))?.context ?? '';
  }

  async advice(sessionId: string, since: string, beforeStop?: Severity): Promise<Advice | undefined> {
    const answer = await this.#ask(sessionId, since, beforeStop);
    if (!answer) return undefined;
    const { context, cursor } = answer;
    return cursor === undefined ? adviceFromBlock(context, since) : { context, cursor };
  }

  async #ask(sessionId: string, since?: string, beforeStop?: Severity): Promise<Answer | undefined> {
    if (this.#closed) return undefined;
    if (this.#stalled !== undefined) {
      this.#stalled = sessionId;
      return undefined;
    }
    const { contextTimeoutMs, onProblem } = this.#settings;
    const pending = this.#fetchContext(sessionId, since, beforeStop);
    try {
      const answer = await withTimeout(contextTimeoutMs, pending);
      if (answer !== TIMED_OUT) return answer;
      if (this.#stalled === undefined) this.#probe(sessionId, pending);
      throw new Error(
        `none came in ${contextTimeoutMs} ms, so the server is not waited for until it recovers`,
      );
    } catch (error) {
      onProblem({ code: 'no_feedback', message: `The agent goes on without feedback: ${messageOf(error)}` });
      return undefined;
    }
  }

  /** Undefined when the events could not be sent, which the outbox reports. */
  async #fetchContext(
    sessionId: string,
    since?: string,
    beforeStop?: Severity,
  ): Promise<Answer | typeof TIMED_OUT | undefined> {
    if (!(await this.#outbox.drain())) return undefined;
    const waitMs = Math.min(this.#settings.contextTimeoutMs, MAX_WAIT_MS);
    const after = this.#outbox.lastDelivered(sessionId);
    const query = [
      ...(after ? [`after=${encodeURIComponent(after)}&wait_ms=${waitMs}`] : []),
      ...(since === undefined ? [] : [`since=${encodeURIComponent(since)}`]),
      ...(beforeStop ? [`before_stop=${encodeURIComponent(beforeStop)}`] : []),
    ].join('&');
    const path = `/v1/sessions/${pathSegment(sessionId)}/context${query && `?${query}`}`;
    const { context, cursor, caught_up } = await this.#api.request(path, 200, undefined, waitMs + ANSWER_MS);
    if (typeof context !== 'string') throw new Error('the answer holds no context');
    return caught_up ? { context, cursor: typeof cursor === 'string' ? cursor : undefined } : TIMED_OUT;
  }

  async #probe(sessionId: string, pending: Promise<unknown>): Promise<void> {
    this.#stalled = sessionId;
    let attempt = pending;
    while (typeof (await attempt.catch(() => {})) !== 'object') {
      await pause(PROBE_INTERVAL_MS);
      if (this.#closed) return;
      attempt = this.#fetchContext(this.#stalled);
    }
    this.#stalled = undefined;
  }

  close(): void {
    this.#closed = true;
  }
}
