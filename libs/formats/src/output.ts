import {
  deriveId,
  type Event,
  type EventType,
  InvalidDataError,
  type Micros,
  parseEvent,
  TooLargeError,
} from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { contentOf, FIRST_READ_AS } from './content-id.ts';
import { EARLIER_IDS } from './earlier-ids.ts';
import { Coverage, STILL_RUNNING } from './input/coverage.ts';
import { withoutHidden } from './input/hidden.ts';
import type { Skip, Warning } from './input/records.ts';
import { repair } from './input/repair.ts';
import { FILE_LIMITS } from './limits.ts';
import { RELEASED_PLACES, type ReleasedPlace } from './released-places.ts';

export { contentId } from './content-id.ts';

/** An event in its JSON form, not yet checked. */
export interface Draft {
  readonly type: EventType;
  readonly [FIRST_READ_AS]?: object;
  [field: string]: unknown;
}

/** The event as release 0.1.0 read it. Undefined where that is no different, or is no valid event. */
function asFirstRead(draft: Draft, parse: (fields: unknown) => Event): Event | undefined {
  try {
    return draft[FIRST_READ_AS] && parse({ ...draft, ...draft[FIRST_READ_AS] });
  } catch (error) {
    if (error instanceof InvalidDataError) return undefined;
    throw error;
  }
}

/** Where a reader puts its events. It checks them, gives them ids, and reports those that it cannot take. */
export class Output {
  /** The line of the record being read. */
  line: number | undefined;
  /** Whether the file is still being written, so that what is unfinished at its end can be read later. */
  readonly growing: boolean;
  /** For each event that has a hook's id, the one that the file alone would give it. */
  readonly fileIds = new WeakMap<Event, string>();
  /** By session, until it starts: the ids that it had while the file was shorter. */
  readonly earlierIds = new Map<string, () => string[]>();
  readonly coverage = new Coverage();
  /** Where it is set, a bad field costs only itself. Otherwise its event is refused. */
  onWarning: ((warning: Warning) => void) | undefined;
  readonly #hookIds = lru<true>(FILE_LIMITS.rememberedIds);
  readonly #onSkip: (skip: Skip) => void;
  readonly #positions = new Map<string, number>();
  readonly #maxEvents: number;
  #count = 0;
  #repairedCount = 0;
  #events: Event[] = [];
  #scratch: Output | undefined;

  constructor(onSkip: (skip: Skip) => void, growing = false, maxEvents = Number.POSITIVE_INFINITY) {
    this.#onSkip = onSkip;
    this.growing = growing;
    this.#maxEvents = maxEvents;
  }

  /** For reading the same file in another way, only to learn the ids that this gives. */
  get scratch(): Output {
    this.#scratch ??= new Output(() => {}, this.growing);
    return this.#scratch;
  }

  /**
   * False when the event is refused. One without an id takes it from its content and place in its session.
   * `hookId` is what the agent's hook calls the same event, and takes the place of either.
   */
  add(json: unknown, timestamp?: Micros, hookId?: string, released?: ReleasedPlace): boolean {
    const parse = (fields: unknown) => parseEvent(fields, { eventId: () => '', timestamp });
    let event: Event;
    try {
      event = parse(json);
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      const repaired = this.onWarning && repair(json, error, parse);
      if (!repaired) {
        this.skip(error.message);
        return false;
      }
      event = repaired.event;
      for (const reason of repaired.reasons) this.warn(reason);
      // Release 0.1.0 refused this event, so it takes no place from those that follow.
      if (!event.event_id)
        Object.assign(event, { event_id: deriveId('repaired', this.#repairedCount++, contentOf(event)) });
    }
    // Checked here, since one record may be a document with any number of events.
    if (++this.#count > this.#maxEvents)
      throw new TooLargeError(`The file has more than ${this.#maxEvents} events.`);
    if (!event.event_id) {
      const content = contentOf(asFirstRead(json as Draft, parse) ?? event);
      Object.assign(event, { event_id: deriveId(this.takePosition(event.session_id), content) });
    }
    const shown = withoutHidden(event);
    if (!shown) return true;
    if (hookId) this.#rename(shown, hookId);
    if (released) RELEASED_PLACES.set(shown, released);
    if (shown.type === 'session_started') this.#noteEarlierIds(shown);
    this.coverage.addEvent(shown);
    this.#events.push(shown);
    return true;
  }

  /** The next place in a session. A reader takes one for each event that release 0.1.0 read and it leaves out. */
  takePosition(session_id: string): number {
    const position = this.#positions.get(session_id) ?? 0;
    this.#positions.set(session_id, position + 1);
    return position;
  }

  #noteEarlierIds(start: Event): void {
    const earlier = this.earlierIds.get(start.session_id);
    if (earlier) EARLIER_IDS.set(start, earlier);
    this.earlierIds.delete(start.session_id);
  }

  /** Some models give many calls one id. Only the first is renamed, or the rest would be dropped as repeats. */
  #rename(event: Event, hookId: string): void {
    const key = `${event.session_id} ${hookId}`;
    if (this.#hookIds.has(key)) return;
    this.#hookIds.set(key, true);
    this.fileIds.set(event, event.event_id);
    Object.assign(event, { event_id: hookId });
  }

  skip(reason: string): void {
    this.coverage.isUnfinished ||= reason === STILL_RUNNING;
    this.#onSkip({ line: this.line, reason });
  }

  /** Something was read, but not all of it, or perhaps not rightly. */
  warn(reason: string): void {
    this.onWarning?.({ line: this.line, reason });
  }

  /**
   * The reader does not know this record, or this part of one. `kind` is what the file calls it.
   * A record that the reader knows and has no use for is not unknown.
   */
  unknown(kind?: unknown): void {
    this.coverage.addUnknown(kind);
  }

  take(): Event[] {
    const events = this.#events;
    this.#events = [];
    return events;
  }
}
