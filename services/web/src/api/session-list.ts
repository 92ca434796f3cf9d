import { useQuery } from '@tanstack/react-query';
import { type Query, requestJson } from './client.ts';

/** Filters as the app's URLs have them, with `agent` for `agent_id`, and `range` for a period that ends now. */
export type ListQuery = Query;

const MINUTE_MS = 60_000;
/** A silent agent sends no news, yet it goes idle and its time runs out. */
export const REFRESH_MS = 15_000;

export const RANGE_MINUTES = new Map([
  ['1h', 60],
  ['24h', 24 * 60],
  ['7d', 7 * 24 * 60],
  ['30d', 30 * 24 * 60],
]);

export function apiQuery({ agent, range, ...filters }: ListQuery): Query {
  const minutes = RANGE_MINUTES.get(String(range));
  const since = minutes && new Date((Math.floor(Date.now() / MINUTE_MS) - minutes) * MINUTE_MS).toISOString();
  return { ...filters, agent_id: agent, since: filters.since || since };
}

/** One page of sessions, and how many there are on all pages. */
export function useSessionPage(query: ListQuery) {
  return useQuery({
    queryKey: ['live', null, 'session page', query],
    queryFn: ({ signal }) =>
      requestJson<'getSessions'>('/v1/sessions', { query: { ...apiQuery(query), count: true }, signal }),
    refetchInterval: REFRESH_MS,
  });
}

export function useFacets() {
  return useQuery({
    queryKey: ['facets'],
    queryFn: ({ signal }) => requestJson<'getFacets'>('/v1/facets', { signal }),
    refetchInterval: 4 * REFRESH_MS,
  });
}
