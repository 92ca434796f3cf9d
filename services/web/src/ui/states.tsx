import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError, isMissing } from '../api/client.ts';
import { useSettings } from './url.ts';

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

/** The api's parameters that the app's URLs call something else. */
const SETTING_NAMES = new Map([
  ['agent_id', 'agent'],
  ['since_days', 'days'],
  ['query', 'q'],
  ['kinds', 'kind'],
]);

export function BadSetting({ name }: { name: string }) {
  const { repeated, change } = useSettings();
  return (
    <div className="notice" role="alert" data-tone="caution">
      <strong className="toned">This link has a filter that cannot be used</strong>
      <p>
        “{repeated(name).join(', ').slice(0, 200)}”{' '}
        {name === 'until'
          ? 'is not a time after the start of the period'
          : `is not a value that “${name}” takes`}
        .
      </p>
      <button type="button" className="button" onClick={() => change({ [name]: '' })}>
        Remove that filter
      </button>
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry(): unknown }) {
  const { setting } = useSettings();
  const [field = ''] = (error instanceof ApiError && error.status === 400 && error.field?.split('.')) || [];
  const name = SETTING_NAMES.get(field) ?? field;
  if (setting(name)) return <BadSetting name={name} />;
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
