import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { cache } from './cache.ts';
import { requestJson, segment } from './client.ts';

export interface TrajectoryFilters {
  readonly agent_id?: string;
  readonly outcome?: string;
  readonly tag?: string;
}

/** A trajectory comes with all of its turns, so few are asked for at once. */
export const MAX_TRAJECTORIES = 20;
export const MAX_TURNS = 50;
const INDEXING_POLL_MS = 3000;

/** The same words may find more by now. */
export const searchAgain = () =>
  cache.resetQueries({
    predicate: ({ queryKey }) => /^(trajectories|trajectory search|turn search)$/.test(String(queryKey[0])),
  });

export function useTrajectories(filters: TrajectoryFilters) {
  return useInfiniteQuery({
    queryKey: ['trajectories', filters],
    queryFn: ({ pageParam, signal }) =>
      requestJson<'getTrajectories'>('/v1/trajectories', {
        query: { ...filters, limit: MAX_TRAJECTORIES, cursor: pageParam },
        signal,
      }),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    select: ({ pages }) => pages.flatMap((page) => page.items),
  });
}

export function useTrajectory(id: string) {
  return useQuery({
    queryKey: ['trajectory', id],
    queryFn: ({ signal }) =>
      requestJson<'getTrajectoriesById'>(`/v1/trajectories/${segment(id)}`, { signal }),
  });
}

export function useTrajectorySearch(search: TrajectoryFilters & { query: string; mode: string }) {
  const body = { ...search, limit: MAX_TRAJECTORIES };
  return useQuery({
    queryKey: ['trajectory search', body],
    queryFn: ({ signal }) =>
      requestJson<'postTrajectoriesSearch'>('/v1/trajectories/search', { body, signal }),
  });
}

export function useTurnSearch(query: string, kind: string) {
  const body = { query, kinds: kind ? [kind] : undefined, limit: MAX_TURNS };
  return useQuery({
    queryKey: ['turn search', body],
    queryFn: ({ signal }) => requestJson<'postTurnsSearch'>('/v1/turns/search', { body, signal }),
    refetchInterval: ({ state }) => (state.data?.notice ? INDEXING_POLL_MS : false),
  });
}
