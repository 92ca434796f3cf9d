import {
  deriveId,
  type Event,
  type EventType,
  InvalidDataError,
  isJsonObject,
  type Micros,
  parseEvent,
  TooLargeError,
} from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import type { Skip } from './input/records.ts';
import { FILE_LIMITS } from './limits.ts';
import { jsonText } from './pick.ts';

/** An event in its JSON form, not yet checked. */
export interface Draft {
  readonly type: EventType;
  [field: string]: unknown;
}

function sortKeys(_key: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The same for the same data, however its keys are ordered. */
export function contentId(...parts: readonly unknown[]): string {
  return deriveId(...parts.map((part) => jsonText(part, sortKeys)));
}

/** The same for the same event, however its file spelled times or ordered keys. */
function contentOf(event: Event): string {
  const free = event.attributes !== undefined || 'params' in event || 'data' in event;
  return JSON.stringify(event, free ? sortKeys : undefined);
}

/** Where a reader puts its events. It checks them, gives them ids, and reports those that it cannot take. */
export class Output {
  /** The line of the record being read. */
  line: number | undefined;
  /** Whether the file is still being written, so that what is unfinished at its end can be read later. */
  readonly growing: boolean;
  /** For each event that has a hook's id, the one that the file alone would give it. */
  readonly fileIds = new WeakMap<Event, string>();
  readonly #hookIds = lru<true>(FILE_LIMITS.rememberedIds);
  readonly #onSkip: (skip: Skip) => void;
  readonly #positions = new Map<string, number>();
  readonly #maxEvents: number;
  #count = 0;
  #events: Event[] = [];

  constructor(onSkip: (skip: Skip) => void, growing = false, maxEvents = Number.POSITIVE_INFINITY) {
    this.#onSkip = onSkip;
    this.growing = growing;
    this.#maxEvents = maxEvents;
  }

  /**
   * False when the event is refused. One without an id takes it from its content and place in its session.
   * `hookId` is what the agent's hook calls the same event, and takes the place of either.
   */
  add(json: unknown, timestamp?: Micros, hookId?: string): boolean {
    let event: Event;
    try {
      event = parseEvent(json, { eventId: () => '', timestamp });
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      this.skip(error.message);
      return false;
    }
    // Checked here, since one record may be a document with any number of events.
    if (++this.#count > this.#maxEvents)
      throw new TooLargeError(`The file has more than ${this.#maxEvents} events.`);
    if (!event.event_id) {
      const position = this.#positions.get(event.session_id) ?? 0;
      this.#positions.set(event.session_id, position + 1);
      Object.assign(event, { event_id: deriveId(position, contentOf(event)) });
    }
    if (hookId) this.#rename(event, hookId);
    this.#events.push(event);
    return true;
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
    this.#onSkip({ line: this.line, reason });
  }

  take(): Event[] {
    const events = this.#events;
    this.#events = [];
    return events;
  }
}
