import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { AssessmentJson, Severity } from '@trimtab/events';
import { type Paged, requestJson, segment } from './client.ts';

export interface BudgetStatus {
  readonly deadline?: string;
  readonly elapsed_seconds?: number;
  readonly remaining_seconds?: number;
  readonly max_tokens?: number;
  readonly tokens_used: number;
  readonly max_tool_calls?: number;
  readonly tool_calls_used: number;
  readonly max_cost_usd?: number;
  readonly cost_usd: number | null;
}

export interface Session {
  readonly session_id: string;
  readonly agent_id: string | null;
  readonly parent_session_id: string | null;
  readonly task: string | null;
  readonly model: string | null;
  readonly status: string;
  readonly stop_reason: string | null;
  readonly started_at: string;
  readonly last_event_at: string;
  readonly untimed: boolean;
  readonly duration_ms: number | null;
  readonly event_count: number;
  readonly llm_call_count: number;
  readonly tool_call_count: number;
  readonly tool_error_count: number;
  readonly prompt_tokens: number;
  readonly completion_tokens: number;
  readonly cached_tokens: number;
  readonly total_tokens: number;
  readonly cost_usd: number | null;
  readonly unpriced_calls: number;
  readonly feedback_withheld: boolean;
  /** The gravest so far; `live` has what holds now. */
  readonly severity: Severity | null;
  readonly alarm_count: number;
  readonly live: {
    readonly severity: Severity | null;
    readonly assessments: readonly AssessmentJson[];
    readonly budget: BudgetStatus;
  } | null;
}

export interface SessionFilters {
  readonly agent_id?: string;
  readonly status?: string;
  readonly severity?: string;
  readonly parent_session_id?: string;
  readonly limit?: number;
}

export const sessionPath = (id: string) => `/v1/sessions/${segment(id)}`;

/** Pages of sessions, newest first. They follow the news of any session, or of the one named. */
export function useSessions(filters: SessionFilters, follows: string | null = null) {
  return useInfiniteQuery({
    queryKey: ['live', follows, 'sessions', filters],
    queryFn: ({ pageParam, signal }) =>
      requestJson<Paged<Session>>('/v1/sessions', { query: { ...filters, cursor: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    select: ({ pages }) => pages.flatMap((page) => page.items),
    placeholderData: keepPreviousData,
  });
}

export function useSession(id: string) {
  return useQuery({
    queryKey: ['live', id, 'session'],
    queryFn: ({ signal }) => requestJson<Session>(sessionPath(id), { signal }),
  });
}

export function useContextBlock(id: string) {
  return useQuery({
    queryKey: ['live', id, 'context'],
    queryFn: ({ signal }) => requestJson<{ context: string }>(`${sessionPath(id)}/context`, { signal }),
  });
}

export function useAgents() {
  return useQuery({
    queryKey: ['agents'],
    queryFn: ({ signal }) => requestJson<Paged<{ agent_id: string }>>('/v1/agents', { signal }),
    select: ({ items }) => items.map(({ agent_id }) => agent_id),
  });
}
