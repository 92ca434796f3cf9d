import type { EventJson, JsonObject } from '@trimtab/events';
import type { Flags } from './flags.ts';
import { type Recording, Session } from './session.ts';

/** One run of the hook: what the agent gave it, and the sessions that it records events for. */
export class Firing {
  readonly input: JsonObject;
  readonly #recording: Recording;
  readonly #mainId: string;
  readonly #sessions = new Map<string, Session>();

  constructor(agent_id: string, mainId: string, input: JsonObject, { labels, timeoutMs, beforeStop }: Flags) {
    this.input = input;
    this.#mainId = mainId;
    // Cursor counts the times that it was sent back, and the other agents set a flag.
    const maySendBack = beforeStop && input.stop_hook_active !== true && !input.loop_count;
    this.#recording = { agent_id, labels, events: [], waitsEndAt: Date.now() + timeoutMs / 2, maySendBack };
  }

  get stopping(): Recording['stopping'] {
    return this.#recording.stopping;
  }

  /** By default the top-level session. `Own` is what the agent's code keeps in its notes. */
  session<Own extends object>(id = this.#mainId): Session<Own> {
    const session = this.#sessions.get(id) ?? new Session(id, this.#recording);
    this.#sessions.set(id, session);
    return session as Session<Own>;
  }

  /** The session of a sub-agent. */
  child<Own extends object>(id: string, parentId = this.#mainId): Session<Own> {
    const child = this.session<Own>(id);
    child.adopt(this.session(parentId));
    return child;
  }

  /** Saves the sessions' notes, and gives the events that it has not given before. */
  finish(): EventJson[] {
    for (const { notes } of this.#sessions.values()) notes.save();
    return this.#recording.events.splice(0);
  }
}
