import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type Paged, requestJson, segment } from './client.ts';

export interface Usage {
  readonly tokens_in: number;
  readonly tokens_out: number;
  readonly call_count: number;
  readonly cost_usd: number | null;
  readonly unpriced_calls: number;
}

export interface WorkflowSummary {
  readonly slug: string;
  readonly status: string;
  readonly totals: Usage & { readonly total_tokens: number; readonly duration_ms: number };
  readonly trace_count: number;
  readonly started_at: string;
  readonly updated_at: string;
}

export const PHASES = ['planning', 'review', 'execution'] as const;

interface Phase extends Usage {
  readonly capabilities?: Readonly<Record<string, Usage & { readonly truncated_count?: number }>>;
}

export interface Workflow extends WorkflowSummary {
  readonly phases: Partial<Record<(typeof PHASES)[number], Phase>>;
  readonly truncation_summary: {
    readonly total_calls: number;
    readonly truncated_calls: number;
    readonly truncation_rate: number;
  };
}

export interface CapabilityStats {
  readonly avg_budget: number;
  readonly avg_utilization: number;
  readonly max_utilization: number;
  readonly truncation_rate: number;
}

export interface CallStats {
  readonly session_id: string;
  readonly budget: number;
  readonly utilization: number;
  readonly truncated: boolean;
}

export interface ContextStats {
  readonly by_capability: Readonly<Record<string, CapabilityStats>>;
  /** The newest first. */
  readonly calls: readonly CallStats[];
}

export const RECENT_CALLS = 500;
/** These are sums over many sessions, so they are read by the clock and not on each event. */
const refetchInterval = 5000;

export function useWorkflows() {
  return useInfiniteQuery({
    queryKey: ['workflows'],
    queryFn: ({ pageParam, signal }) =>
      requestJson<Paged<WorkflowSummary>>('/trajectory-api/workflows', {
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
      const workflow = await requestJson<Workflow>(`/trajectory-api/workflows/${segment(slug)}`, { signal });
      const query = { workflow: slug, format: 'json', limit: RECENT_CALLS };
      return {
        workflow,
        stats: await requestJson<ContextStats>('/trajectory-api/context-stats', { query, signal }),
      };
    },
    refetchInterval: ({ state }) => state.data !== undefined && refetchInterval,
  });
}
