import { deriveId, type EventType } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import { contentId, type Draft, type Output } from '../output.ts';
import type { ReleasedPlace } from '../released-places.ts';
import { type Identity, type ReleasedReading, Transcript } from './transcript.ts';

/**
 * Ids derive from content and position, so a reader that learns more would rename what is stored. Such a reader
 * tells each record here first, as release 0.1.0 read it. Its own events then take those ids, type by type.
 */
export class ReleasedIds implements ReleasedReading {
  readonly transcript: Transcript;
  /** The release counted this run's tokens as one total, if it counted them. */
  countedTotal = false;
  readonly #scratch: Output;
  readonly #startId: string;
  /** Latest first, so that `pop` takes the earliest. */
  readonly #ids = new Map<EventType, string[]>();
  readonly #misreadIds: string[] = [];
  #step = 0;
  #added = 0;

  constructor(output: Output, identity: Identity) {
    this.#scratch = output.scratch;
    this.transcript = new Transcript(this.#scratch, identity);
    this.#startId = deriveId(identity.session_id, 'session_started', '');
    this.transcript.start();
    this.#scratch.take();
  }

  /** `tell` reads the next record into `transcript`. */
  step(tell: (transcript: Transcript) => void): void {
    tell(this.transcript);
    this.#step++;
    this.#added = 0;
    for (const id of this.#ids.get('message') ?? [])
      if (this.#misreadIds.length < FILE_LIMITS.heldEvents) this.#misreadIds.push(id);
    this.#ids.clear();
    for (const { type, event_id } of this.#scratch.take().reverse()) {
      const ids = this.#ids.get(type) ?? [];
      ids.push(event_id);
      this.#ids.set(type, ids);
    }
  }

  /** The place of the next event of the current record. */
  next(draft: Draft, key: string | undefined): ReleasedPlace {
    const { session_id } = this.transcript.identity;
    const event_id =
      key === undefined
        ? (this.#ids.get(draft.type)?.pop() ?? contentId(this.#step, this.#added++, session_id, draft))
        : deriveId(session_id, draft.type, key);
    const misread_ids = draft.type === 'session_started' ? this.#misreadIds : undefined;
    return { session_id, event_id, proof_id: this.#startId, misread_ids };
  }

  /** Where a model call goes if it is part of the total. */
  get total(): ReleasedPlace {
    const { session_id, event_id } = this.next({ type: 'llm_called' }, 'total');
    return { session_id, event_id, proof_id: event_id };
  }
}
