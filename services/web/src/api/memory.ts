import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { JsonObject } from '@trimtab/events';
import { type Paged, requestJson, segment } from './client.ts';

export interface Trajectory {
  readonly id: string;
  readonly agent_id: string | null;
  readonly session_id: string;
  /** Any JSON object. A captured one has run_id, metadata, turns and outcome. */
  readonly data: JsonObject;
  readonly searchable_summary: string | null;
  readonly outcome_score: number | null;
  readonly score_reasoning: string | null;
  readonly tags: readonly string[];
  readonly processed_by: string | null;
  readonly created_at: string;
}

export interface TurnRecord {
  readonly id: number;
  readonly session_id: string;
  readonly kind: string;
  readonly tool_name: string | null;
  readonly content: string;
  readonly created_at: string;
}

export interface TrajectoryFilters {
  readonly agent_id?: string;
  readonly outcome?: string;
  readonly tag?: string;
}

interface TrajectorySearch {
  readonly results: readonly { readonly trajectory: Trajectory; readonly similarity: number }[];
  readonly notice: string | null;
}

/** A trajectory comes with all of its turns, so few are asked for at once. */
export const MAX_TRAJECTORIES = 20;
export const MAX_TURNS = 50;

export function useTrajectories(filters: TrajectoryFilters) {
  return useInfiniteQuery({
    queryKey: ['trajectories', filters],
    queryFn: ({ pageParam, signal }) =>
      requestJson<Paged<Trajectory>>('/v1/trajectories', {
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
    queryFn: ({ signal }) => requestJson<Trajectory>(`/v1/trajectories/${segment(id)}`, { signal }),
  });
}

export function useTrajectorySearch(search: TrajectoryFilters & { query: string; mode: string }) {
  const body = { ...search, limit: MAX_TRAJECTORIES };
  return useQuery({
    queryKey: ['trajectory search', body],
    queryFn: ({ signal }) => requestJson<TrajectorySearch>('/v1/trajectories/search', { body, signal }),
  });
}

export function useTurnSearch(query: string, kind: string) {
  const body = { query, kinds: kind ? [kind] : undefined, limit: MAX_TURNS };
  return useQuery({
    queryKey: ['turn search', body],
    queryFn: ({ signal }) =>
      requestJson<{ results: { score: number; record: TurnRecord }[] }>('/v1/turns/search', { body, signal }),
  });
}
