import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { requestJson } from './client.ts';
import { sessionPath } from './sessions.ts';
import type { Responses } from './types.generated.ts';

export type Tree = Responses['getSessionsByIdTree'];

export const MAX_CHOICES = 20;

/** It follows every session's news, since a child's events are not its parent's. */
export function useTree(id: string, limit: number, enabled: boolean) {
  return useQuery({
    queryKey: ['live', null, 'tree', id, limit],
    queryFn: ({ signal }) =>
      requestJson<'getSessionsByIdTree'>(`${sessionPath(id)}/tree`, { query: { limit }, signal }),
    placeholderData: keepPreviousData,
    enabled,
  });
}

// These two follow no news, so that a list holds still under the pointer.

export function useSameTask(id: string) {
  return useQuery({
    queryKey: ['same task', id],
    queryFn: ({ signal }) =>
      requestJson<'getSessionsByIdSameTask'>(`${sessionPath(id)}/same-task`, {
        query: { limit: MAX_CHOICES },
        signal,
      }),
  });
}

export function useSessionSearch(words: string) {
  return useQuery({
    queryKey: ['session search', words],
    queryFn: ({ signal }) =>
      requestJson<'getSessions'>('/v1/sessions', { query: { q: words, limit: MAX_CHOICES }, signal }),
  });
}
