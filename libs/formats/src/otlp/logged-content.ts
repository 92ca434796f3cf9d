import { deriveId, type Json } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { shown } from './attribute-names.ts';
import { type CallPart, callPartsIn, inputMessages, outputMessages } from './messages.ts';
import type { SpanEvent } from './spans.ts';

/** What an entry costs beside its text, so that many small ones are bounded too. */
const ENTRY_LENGTH = 500;

interface HeldPart {
  /** Undefined once two calls have had this id, as some models give every call the same one. */
  value: Json | undefined;
  readonly digest: string;
  /** The key of the span that has taken it. */
  takenBy?: string;
}

/** Keeps the content of log records and span events until the span that it belongs to arrives. */
export class LoggedContent {
  readonly #events = lru<{ events: SpanEvent[]; size: number }>(FILE_LIMITS.loggedLength);
  readonly #calls = lru<HeldPart>(FILE_LIMITS.loggedLength);

  addEvent(spanKey: string, { name, attributes, body }: SpanEvent): void {
    const event = { name, attributes, body };
    const held = this.#events.get(spanKey);
    const events = held?.events ?? [];
    events.push(event);
    const size = (held?.size ?? 0) + ENTRY_LENGTH + pick.jsonText(event).length;
    this.#events.set(spanKey, { events, size }, { size });
  }

  eventsOf(spanKey: string): readonly SpanEvent[] {
    return this.#events.get(spanKey)?.events ?? [];
  }

  /** A model's reply has a tool call's arguments, and its next prompt the result. */
  addCalls(traceKey: string, events: readonly SpanEvent[]): void {
    if (events.length === 0) return;
    const content = { attributes: {}, events };
    for (const part of callPartsIn([...inputMessages(content), ...outputMessages(content)])) {
      if (part.id === undefined) continue;
      for (const field of ['arguments', 'result'] as const) {
        const value = shown(part[field]);
        if (value === undefined) continue;
        const key = `${field} ${traceKey} ${part.id}`;
        const text = pick.jsonText(value);
        const [held, digest] = [this.#calls.get(key), deriveId(text)];
        if (!held) this.#calls.set(key, { value, digest }, { size: ENTRY_LENGTH + text.length });
        else if (held.digest !== digest) held.value = undefined;
      }
    }
  }

  /** What is held of a call goes to the first span that asks for it. */
  takeCall(traceKey: string, id: string | undefined, spanKey: string): CallPart {
    const take = (field: string) => {
      const held = id && this.#calls.size > 0 ? this.#calls.get(`${field} ${traceKey} ${id}`) : undefined;
      if (held) held.takenBy ??= spanKey;
      return held?.takenBy === spanKey ? held.value : undefined;
    };
    return { id, arguments: take('arguments'), result: take('result') };
  }
}
