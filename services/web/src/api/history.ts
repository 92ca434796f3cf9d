import { useQuery } from '@tanstack/react-query';
import type { EventJson, EventType } from '@trimtab/events';
import { useEffect, useState } from 'react';
import { cache } from './cache.ts';
import { requestJson, segment } from './client.ts';
import { sessionPath } from './sessions.ts';
import type { Assessment, StoredEvent as Envelope } from './types.generated.ts';

/** The route's schema has only the fields that all events share. Those of each type come from the Avro schema. */
export type StoredEvent<Type extends EventType = EventType> = EventJson<Type> &
  Pick<Envelope, 'event_id' | 'timestamp' | 'cut' | 'params_digest' | 'output_digest'> &
  // We ask with `annotate`, which adds these.
  Required<Pick<Envelope, 'event_index' | 'call_index'>>;

/** How much of each event's text the outline holds. The rest is read when its row is opened. */
export const PREVIEW_LENGTH = 200;
/** The outline stops at this many events, until more are asked for. */
export const OUTLINE_EVENTS = 100_000;
/** Small, so that a long run opens as fast as a short one. */
const FIRST_PAGE = 300;
const LATER_PAGES = 5000;

interface LoadedItems<Item> {
  readonly items: readonly Item[];
  /** Whether the server has more than this. */
  readonly more: boolean;
}

/** A list that only grows: each read adds a page to what is loaded, and reads go on until `max` or the end. */
function useAppendOnlyList<Data extends LoadedItems<unknown>>(
  queryKey: readonly string[],
  max: number,
  extend: (loaded: Data | undefined, signal: AbortSignal) => Promise<Data>,
) {
  const query = useQuery({
    queryKey,
    queryFn: ({ signal }) => extend(cache.getQueryData<Data>(queryKey), signal),
    structuralSharing: false,
    gcTime: 60_000,
  });
  const { data, refetch } = query;
  useEffect(() => {
    if (data?.more && data.items.length < max) void refetch({ cancelRefetch: false });
  }, [data, max, refetch]);
  return query;
}

/** A session's events, with their text cut short. With `digest`, its tool calls have hashes of the whole. */
export function useOutline(id: string, { digest = false } = {}) {
  const [max, setMax] = useState(OUTLINE_EVENTS);
  const query = useAppendOnlyList<LoadedItems<StoredEvent>>(
    ['live', id, digest ? 'digests' : 'events'],
    max,
    async (loaded, signal) => {
      const room = max - (loaded?.items.length ?? 0);
      if (loaded && room <= 0) return loaded.more ? loaded : { ...loaded, more: true };
      const limit = loaded ? Math.min(LATER_PAGES, room) : FIRST_PAGE;
      const page = await requestJson<'getSessionsByIdEvents'>(`${sessionPath(id)}/events`, {
        query: {
          annotate: true,
          digest,
          max_text: PREVIEW_LENGTH,
          limit,
          cursor: loaded?.items.at(-1)?.event_index,
        },
        signal,
      });
      const added = page.items as StoredEvent[];
      const items = loaded && added.length === 0 ? loaded.items : [...(loaded?.items ?? []), ...added];
      return { items, more: page.next_cursor !== null };
    },
  );
  const full = (query.data?.items.length ?? 0) >= max;
  return { query, full, raiseLimit: () => setMax(max + OUTLINE_EVENTS) };
}

export type Outline = ReturnType<typeof useOutline>;

interface Assessments extends LoadedItems<Assessment> {
  /** The last page has no cursor after it, so it is read again from here. */
  readonly cursor: string | null;
  readonly settledCount: number;
}

export function useAssessments(id: string) {
  return useAppendOnlyList<Assessments>(
    ['live', id, 'assessments'],
    OUTLINE_EVENTS,
    async (loaded, signal) => {
      const { cursor = null, settledCount = 0 } = loaded ?? {};
      const page = await requestJson<'getSessionsByIdAssessments'>(`${sessionPath(id)}/assessments`, {
        query: { cursor, limit: 500, annotate: true },
        signal,
      });
      const grew = settledCount + page.items.length !== loaded?.items.length;
      const items = grew ? [...(loaded?.items.slice(0, settledCount) ?? []), ...page.items] : loaded.items;
      return page.next_cursor
        ? { items, more: true, cursor: page.next_cursor, settledCount: items.length }
        : { items, more: false, cursor, settledCount };
    },
  );
}

/** An event of the outline, with all of its text. */
export function useWholeEvent(event: StoredEvent) {
  const { session_id, event_id, cut } = event;
  return useQuery({
    queryKey: ['event', session_id, event_id],
    queryFn: ({ signal }) =>
      requestJson<'getSessionsByIdEventsByEventId'>(
        `${sessionPath(session_id)}/events/${segment(event_id)}`,
        {
          query: { annotate: true },
          signal,
        },
      ) as Promise<StoredEvent>,
    initialData: cut ? undefined : event,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 60_000,
  });
}
