import { useMutation, useQuery } from '@tanstack/react-query';
import { cache } from './cache.ts';
import { request, requestJson, segment } from './client.ts';
import { apiQuery, type ListQuery } from './session-list.ts';
import type { Responses } from './types.generated.ts';

export type Errors = Responses['getErrors'];
export type FailingRuns = Responses['getErrorsRuns'];

export const MAX_LESSONS = 1000;

export function useErrors(filters: ListQuery) {
  return useQuery({
    queryKey: ['errors', filters],
    queryFn: ({ signal }) => requestJson<'getErrors'>('/v1/errors', { query: apiQuery(filters), signal }),
  });
}

export function useFailingRuns(filters: ListQuery) {
  return useQuery({
    queryKey: ['failing runs', filters],
    queryFn: ({ signal }) =>
      requestJson<'getErrorsRuns'>('/v1/errors/runs', { query: apiQuery(filters), signal }),
  });
}

export function useLessons() {
  return useQuery({
    queryKey: ['lessons'],
    queryFn: ({ signal }) =>
      requestJson<'getLessons'>('/v1/lessons', { query: { limit: MAX_LESSONS }, signal }),
  });
}

export function useLessonRemoval(id: string) {
  return useMutation({
    mutationFn: () => request(`/v1/lessons/${segment(id)}`, { method: 'DELETE' }),
    onSuccess: () => cache.invalidateQueries({ queryKey: ['lessons'] }),
  });
}
