import { useQuery } from '@tanstack/react-query';
import { requestJson } from './client.ts';
import type { Responses } from './types.generated.ts';

export type Report = Responses['getReport'];
export type Comparison = Pick<Report, 'cohorts' | 'differences'>;
export type Measure = keyof Report['differences'];
export type CommonError = Report['patterns']['errors'][number];

export function useReport(since_days: string) {
  return useQuery({
    queryKey: ['report', since_days],
    queryFn: ({ signal }) => requestJson<'getReport'>('/v1/report', { query: { since_days }, signal }),
  });
}
