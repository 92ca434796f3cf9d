import { setTimeout as sleep } from 'node:timers/promises';
import type { EventJson } from '@trimtab/events';
import { sessionEvents } from '../agent.ts';
import { Random } from '../random.ts';

const SENDERS = 4;
const SESSIONS_PER_SENDER = 12;
const REQUEST_INTERVAL_MS = 100;

/** Agents that post their events without a break, and send a request again until it is acknowledged. */
export class Load {
  /** Each event once, and each session's in order. */
  readonly acknowledged: EventJson[] = [];
  /** Answers other than 202, or 503 with Retry-After. */
  readonly badAnswers: string[] = [];
  /** The acknowledged events on which an observer hangs. */
  readonly poison: EventJson[] = [];
  refusals = 0;
  sentTwice = 0;
  readonly #url: string;
  readonly #senders: Promise<void>[];
  #state: 'running' | 'finishing' | 'abandoned' = 'running';

  constructor(url: string, seed: number) {
    this.#url = url;
    this.#senders = Array.from({ length: SENDERS }, (_, sender) =>
      this.#send(sender, new Random(`${seed} ${sender}`)),
    );
  }

  async #send(sender: number, random: Random): Promise<void> {
    let sessions = 0;
    const open: EventJson[][] = Array.from({ length: SESSIONS_PER_SENDER }, () => []);
    const sent: EventJson[][] = [];
    while (this.#state === 'running') {
      const events = open.flatMap((unsent) => {
        if (unsent.length === 0)
          unsent.push(
            ...sessionEvents(random, `s${sender}-${sessions++}`, 20 + random.below(300), Date.now()),
          );
        return unsent.splice(0, random.below(3));
      });
      if (events.length === 0) continue;
      await Promise.all([this.#post(events), sleep(REQUEST_INTERVAL_MS)]);
      this.acknowledged.push(...events);
      sent.push(events);
      if (!random.chance(0.03)) continue;
      const again = random.pick(sent);
      await this.#post(again);
      this.sentTwice += again.length;
    }
  }

  async #post(events: readonly EventJson[]): Promise<void> {
    const request = {
      method: 'POST',
      body: JSON.stringify(events),
      headers: { 'content-type': 'application/json' },
    };
    while (this.#state !== 'abandoned') {
      // There is no answer while the api itself is down.
      const response = await fetch(`${this.#url}/v1/events`, request).catch(() => undefined);
      const text = await response?.text().catch(() => '');
      if (response?.status === 202) return;
      if (response?.status === 503 && Number(response.headers.get('retry-after')) > 0) this.refusals++;
      else if (response) this.badAnswers.push(`${response.status} ${text}`);
      await sleep(250);
    }
  }

  /** Sends a session with a poison record in its middle, and gives the id of its last event. */
  async sendPoison(session_id: string): Promise<string> {
    const events = ['ls', 'hang', 'ls'].map(
      (name, index): EventJson => ({ type: 'tool_invoked', session_id, event_id: `e${index}`, name }),
    );
    await this.#post(events);
    this.acknowledged.push(...events);
    this.poison.push(events[1] as EventJson);
    return 'e2';
  }

  /** Resolves once every request in hand is acknowledged. */
  async finish(): Promise<void> {
    this.#state = 'finishing';
    await Promise.all(this.#senders);
  }

  async stop(): Promise<void> {
    this.#state = 'abandoned';
  }
}
