import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { requestJson, segment } from './client.ts';
import type { Session } from './types.generated.ts';

export type BudgetStatus = NonNullable<Session['live']>['budget'];

export interface SessionFilters {
  readonly agent_id?: string;
  readonly status?: string;
  readonly severity?: string;
  readonly parent_session_id?: string;
  readonly limit?: number;
}

const CHILDREN_POLL_MS = 5000;

export const sessionPath = (id: string) => `/v1/sessions/${segment(id)}`;

/** Pages of sessions, newest first. They are read again when any session changes. */
export function useSessions(filters: SessionFilters) {
  return useInfiniteQuery({
    queryKey: ['live', null, 'sessions', filters],
    queryFn: ({ pageParam, signal }) =>
      requestJson<'getSessions'>('/v1/sessions', { query: { ...filters, cursor: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    select: ({ pages }) => pages.flatMap((page) => page.items),
  });
}

export function useSession(id: string) {
  return useQuery({
    queryKey: ['live', id, 'session'],
    queryFn: ({ signal }) => requestJson<'getSessionsById'>(sessionPath(id), { signal }),
    // Its children's events change its totals, and are no news of its own.
    refetchInterval: ({ state: { data } }) =>
      data?.status === 'running' && data.with_children.session_count > 1 && CHILDREN_POLL_MS,
  });
}

export function useAgents() {
  return useQuery({
    queryKey: ['agents'],
    queryFn: ({ signal }) => requestJson<'getAgents'>('/v1/agents', { signal }),
    select: ({ items }) => items.map(({ agent_id }) => agent_id),
  });
}
