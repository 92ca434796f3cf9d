import { deriveId, type Event } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from './limits.ts';
import { HOOK_IDS } from './readers/hook-ids.ts';

/** What an import needs to know of the server that it sends to. */
export interface ImportTarget {
  /** Those of the ids that the session already has. It is given at most FILE_LIMITS.idsPerLookup. */
  findEvents(session_id: string, event_ids: readonly string[]): Promise<readonly string[]>;
  /** Called for a session that a hook has recorded. */
  onHooked?(session_id: string): void;
}

interface Origins {
  readonly hooked: boolean;
  readonly imported: boolean;
}

/** Fits the events of an agent that has a hook to what is stored of its sessions, so that nothing counts twice. */
export class StoredSessions {
  readonly #target: ImportTarget;
  readonly #origins = lru<Origins>(FILE_LIMITS.openSessions);

  constructor(target: ImportTarget) {
    this.#target = target;
  }

  /** `fileIds` has each event whose id a hook would give too, with the id that release 0.1.0 imported it under. */
  async fit(events: readonly Event[], fileIds: WeakMap<Event, string>): Promise<Event[]> {
    const sessions = new Map<string, Event[]>();
    for (const event of events) {
      if (!sessions.has(event.session_id)) sessions.set(event.session_id, []);
      sessions.get(event.session_id)?.push(event);
    }
    const leftOut = new Set<Event>();
    for (const [session_id, own] of sessions) {
      const { hooked, imported } = await this.#originsOf(session_id);
      const shared = own.filter((event) => fileIds.has(event));
      if (imported) await this.#keepStoredIds(session_id, shared, fileIds);
      // The rest would repeat the hook's events in other words, or come after the session's end and reopen it.
      if (hooked) for (const event of own) if (!fileIds.has(event)) leftOut.add(event);
    }
    return events.filter((event) => !leftOut.has(event));
  }

  async #originsOf(session_id: string): Promise<Origins> {
    const known = this.#origins.get(session_id);
    if (known) return known;
    const importedStart = deriveId(session_id, 'session_started', '');
    const found = await this.#target.findEvents(session_id, [HOOK_IDS.start, importedStart]);
    const origins = { hooked: found.includes(HOOK_IDS.start), imported: found.includes(importedStart) };
    if (origins.hooked) this.#target.onHooked?.(session_id);
    this.#origins.set(session_id, origins);
    return origins;
  }

  async #keepStoredIds(session_id: string, events: Event[], fileIds: WeakMap<Event, string>): Promise<void> {
    for (let at = 0; at < events.length; at += FILE_LIMITS.idsPerLookup) {
      const part = events.slice(at, at + FILE_LIMITS.idsPerLookup);
      const byFileId = new Map(part.map((event) => [fileIds.get(event) as string, event]));
      for (const event_id of await this.#target.findEvents(session_id, [...byFileId.keys()]))
        Object.assign(byFileId.get(event_id) ?? {}, { event_id });
    }
  }
}
