import {
  deriveId,
  type Event,
  type EventType,
  InvalidDataError,
  isJsonObject,
  type Micros,
  parseEvent,
} from '@trimtab/events';
import type { Skip } from './input/records.ts';

/** An event in its JSON form, not yet checked. */
export interface Draft {
  readonly type: EventType;
  readonly [field: string]: unknown;
}

function sortKeys(_key: string, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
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
  readonly #onSkip: (skip: Skip) => void;
  readonly #positions = new Map<string, number>();
  #events: Event[] = [];

  constructor(onSkip: (skip: Skip) => void) {
    this.#onSkip = onSkip;
  }

  /** An event without an id takes one from its content and its position in its session. */
  add(json: unknown, timestamp?: Micros): void {
    let event: Event;
    try {
      event = parseEvent(json, { eventId: () => '', timestamp });
    } catch (error) {
      if (!(error instanceof InvalidDataError)) throw error;
      this.skip(error.message);
      return;
    }
    if (event.event_id) {
      this.#events.push(event);
      return;
    }
    const position = this.#positions.get(event.session_id) ?? 0;
    this.#positions.set(event.session_id, position + 1);
    this.#events.push(Object.assign(event, { event_id: deriveId(position, contentOf(event)) }));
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
