import { useQuery } from '@tanstack/react-query';
import type { AssessmentJson, EventJson, EventType } from '@trimtab/events';
import { useEffect, useState } from 'react';
import { cache } from './cache.ts';
import { type Paged, requestJson, segment } from './client.ts';
import { sessionPath } from './sessions.ts';

export type StoredEvent<Type extends EventType = EventType> = EventJson<Type> & {
  readonly event_id: string;
  readonly timestamp?: string;
  readonly event_index: number;
  readonly call_index: number;
  /** True when the server shortened its text. */
  readonly cut?: boolean;
};

/** How much of each event's text the outline holds. The rest is read when its row is opened. */
export const PREVIEW_LENGTH = 200;
/** The outline stops at this many events, until more are asked for. */
export const OUTLINE_EVENTS = 100_000;
/** Small, so that a long run opens as fast as a short one. */
const FIRST_PAGE = 300;
const LATER_PAGES = 5000;

interface Gathered<Item> {
  readonly items: readonly Item[];
  /** Whether the server has more than this. */
  readonly more: boolean;
}

/** A list that only grows: each read adds a page to what is held, and reads go on until `max` or the end. */
function useGrowing<Data extends Gathered<unknown>>(
  queryKey: readonly string[],
  max: number,
  extend: (held: Data | undefined, signal: AbortSignal) => Promise<Data>,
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

/** A session's events, with their text cut short. */
export function useOutline(id: string) {
  const [max, setMax] = useState(OUTLINE_EVENTS);
  const query = useGrowing<Gathered<StoredEvent>>(['live', id, 'events'], max, async (held, signal) => {
    const room = max - (held?.items.length ?? 0);
    if (held && room <= 0) return held.more ? held : { ...held, more: true };
    const limit = held ? Math.min(LATER_PAGES, room) : FIRST_PAGE;
    const page = await requestJson<Paged<StoredEvent>>(`${sessionPath(id)}/events`, {
      query: { annotate: true, max_text: PREVIEW_LENGTH, limit, cursor: held?.items.at(-1)?.event_index },
      signal,
    });
    const items = held && page.items.length === 0 ? held.items : [...(held?.items ?? []), ...page.items];
    return { items, more: page.next_cursor !== null };
  });
  const full = (query.data?.items.length ?? 0) >= max;
  return { query, full, raiseLimit: () => setMax(max + OUTLINE_EVENTS) };
}

export type Outline = ReturnType<typeof useOutline>;

interface Assessments extends Gathered<AssessmentJson> {
  /** The last page has no cursor after it, so it is read again from here. */
  readonly cursor: string | null;
  readonly settledCount: number;
}

export function useAssessments(id: string) {
  return useGrowing<Assessments>(['live', id, 'assessments'], OUTLINE_EVENTS, async (held, signal) => {
    const { cursor = null, settledCount = 0 } = held ?? {};
    const page = await requestJson<Paged<AssessmentJson>>(`${sessionPath(id)}/assessments`, {
      query: { cursor, limit: 500 },
      signal,
    });
    const grew = settledCount + page.items.length !== held?.items.length;
    const items = grew ? [...(held?.items.slice(0, settledCount) ?? []), ...page.items] : held.items;
    return page.next_cursor
      ? { items, more: true, cursor: page.next_cursor, settledCount: items.length }
      : { items, more: false, cursor, settledCount };
  });
}

/** An event of the outline, with all of its text. */
export function useWholeEvent(event: StoredEvent) {
  const { session_id, event_id, cut } = event;
  return useQuery({
    queryKey: ['event', session_id, event_id],
    queryFn: ({ signal }) =>
      requestJson<StoredEvent>(`${sessionPath(session_id)}/events/${segment(event_id)}`, {
        query: { annotate: true },
        signal,
      }),
    initialData: cut ? undefined : event,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 60_000,
  });
}
