import { useQuery } from '@tanstack/react-query';
import { requestJson } from './client.ts';

export type Measure = 'completion_rate' | 'avg_iterations' | 'avg_tool_errors' | 'avg_duration_ms';
/** 95%. Null with too little to tell. */
export type Interval = readonly [number, number] | null;

export interface Cohort extends Readonly<Record<Measure, number>> {
  readonly label: string;
  readonly sessions: number;
  readonly turns: number;
  readonly intervals: Readonly<Record<Measure, Interval>>;
}

export interface Comparison {
  readonly cohorts: readonly [Cohort, Cohort];
  /** The first cohort minus the second. */
  readonly differences: Readonly<Record<Measure, { value: number; interval: Interval; clear: boolean }>>;
}

export interface OutcomeCounts {
  readonly name: string;
  readonly trajectories: number;
  readonly success: number;
  readonly partial_success: number;
  readonly failure: number;
  readonly unknown: number;
}

export interface CommonError {
  readonly tool: string;
  readonly error: string;
  readonly trajectories: number;
  readonly unsuccessful: number;
  readonly session_id: string;
}

export interface Report extends Comparison {
  readonly total_turns: number;
  readonly holdouts: { readonly examples: Comparison | null; readonly feedback: Comparison | null };
  readonly patterns: {
    readonly by_agent: readonly OutcomeCounts[];
    readonly by_tool: readonly OutcomeCounts[];
    readonly by_tag: readonly OutcomeCounts[];
    readonly errors: readonly CommonError[];
  };
}

export function useReport(since_days: string) {
  return useQuery({
    queryKey: ['report', since_days],
    queryFn: ({ signal }) => requestJson<Report>('/v1/report', { query: { since_days }, signal }),
  });
}
