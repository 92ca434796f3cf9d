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

export const sessionPath = (id: string) => `/v1/sessions/${segment(id)}`;

/** Pages of sessions, newest first. They are read again when any session changes, or only the watched one. */
export function useSessions(filters: SessionFilters, watchedId: string | null = null) {
  return useInfiniteQuery({
    queryKey: ['live', watchedId, 'sessions', filters],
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
  });
}

export function useContextBlock(id: string) {
  return useQuery({
    queryKey: ['live', id, 'context'],
    queryFn: ({ signal }) => requestJson<'getSessionsByIdContext'>(`${sessionPath(id)}/context`, { signal }),
  });
}

export function useAgents() {
  return useQuery({
    queryKey: ['agents'],
    queryFn: ({ signal }) => requestJson<'getAgents'>('/v1/agents', { signal }),
    select: ({ items }) => items.map(({ agent_id }) => agent_id),
  });
}
