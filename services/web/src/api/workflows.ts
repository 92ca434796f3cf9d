import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { requestJson, segment } from './client.ts';
import type { ContextStats, PhaseMetrics, Responses } from './types.generated.ts';

export type Usage = Omit<PhaseMetrics, 'duration_ms' | 'capabilities'>;
export type WorkflowSummary = Responses['getTrajectoryApiWorkflows']['items'][number];
export type CapabilityStats = ContextStats['by_capability'][string];
export type CallStats = NonNullable<ContextStats['calls']>[number];

export const PHASES = ['planning', 'review', 'execution'] as const;
export const RECENT_CALLS = 500;
/** These are sums over many sessions, so they are read by the clock and not on each event. */
const refetchInterval = 5000;

export function useWorkflows() {
  return useInfiniteQuery({
    queryKey: ['workflows'],
    queryFn: ({ pageParam, signal }) =>
      requestJson<'getTrajectoryApiWorkflows'>('/trajectory-api/workflows', {
        query: { cursor: pageParam },
        signal,
      }),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    select: ({ pages }) => pages.flatMap((page) => page.items),
    refetchInterval,
  });
}

export function useWorkflow(slug: string) {
  return useQuery({
    queryKey: ['workflow', slug],
    async queryFn({ signal }) {
      const workflow = await requestJson<'getTrajectoryApiWorkflowsBySlug'>(
        `/trajectory-api/workflows/${segment(slug)}`,
        { signal },
      );
      const query = { workflow: slug, format: 'json', limit: RECENT_CALLS };
      return {
        workflow,
        stats: await requestJson<'getTrajectoryApiContextStats'>('/trajectory-api/context-stats', {
          query,
          signal,
        }),
      };
    },
    refetchInterval: ({ state }) => state.data !== undefined && refetchInterval,
  });
}
