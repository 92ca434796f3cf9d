import { useQuery } from '@tanstack/react-query';
import { requestJson } from './client.ts';
import { apiQuery, type ListQuery, REFRESH_MS } from './session-list.ts';
import type { Responses } from './types.generated.ts';

export type Overview = Responses['getOverview'];

/** These are sums over many sessions, so they are read by the clock and not on each event. */
export function useOverview(filters: ListQuery) {
  return useQuery({
    queryKey: ['overview', filters],
    queryFn: ({ signal }) =>
      requestJson<'getOverview'>('/v1/overview', {
        query: { ...apiQuery(filters), utc_offset_minutes: -new Date().getTimezoneOffset() },
        signal,
      }),
    refetchInterval: REFRESH_MS,
  });
}
