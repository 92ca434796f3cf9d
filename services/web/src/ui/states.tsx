import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { isMissing } from '../api/client.ts';

export function Loading() {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <i />
      <i />
      <i />
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="notice">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry(): unknown }) {
  return (
    <div className="notice" role="alert" data-tone="warning">
      <strong className="toned">{isMissing(error) ? 'Not found' : 'This could not be loaded'}</strong>
      <p>{error.message}</p>
      <button type="button" className="button" onClick={() => retry()}>
        Try again
      </button>
    </div>
  );
}

interface LoadedProps<Data> {
  readonly query: { readonly data: Data | undefined; readonly error: Error | null; refetch(): unknown };
  children(data: Data): ReactNode;
}

/** What was loaded stays in view when a refresh fails, unless that is because it has been erased. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>) {
  if (query.data !== undefined && !isMissing(query.error)) return children(query.data);
  return query.error ? <Failure error={query.error} retry={query.refetch} /> : <Loading />;
}

export function ShowMore({ query }: { query: UseInfiniteQueryResult<unknown> }) {
  if (!query.hasNextPage) return null;
  return (
    <div className="panel-foot cluster">
      <button type="button" className="button" onClick={() => query.fetchNextPage()}>
        {query.isFetchingNextPage ? 'Loading…' : 'Show more'}
      </button>
      {query.isFetchNextPageError && <span role="alert">{query.error?.message}</span>}
    </div>
  );
}
