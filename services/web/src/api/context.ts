import { useQuery } from '@tanstack/react-query';
import { type Query, requestJson } from './client.ts';
import { sessionPath } from './sessions.ts';

/** The api's limit on how far into a run it looks back. */
export const MAX_AT_CALL = 20_000;

export type Moment = { readonly at_call: number } | { readonly at_assessment: string };

const read = (id: string, query: Query, signal: AbortSignal) =>
  requestJson<'getSessionsByIdContext'>(`${sessionPath(id)}/context`, { query, signal });

/** Without `peek`, the api would take the page for the agent, and record that it had asked. */
export function useCurrentBlock(id: string) {
  return useQuery({
    queryKey: ['live', id, 'context'],
    queryFn: ({ signal }) => read(id, { peek: true }, signal),
  });
}

/** Each read folds the run again, so it does not follow the run's news. */
export function useEarlierBlock(id: string, moment: Moment) {
  return useQuery({
    queryKey: ['block', id, moment],
    queryFn: ({ signal }) => read(id, moment, signal),
    staleTime: 60_000,
  });
}
