import { stored } from './stored.ts';
import type { Responses } from './types.generated.ts';

/** Kept for the tab's life only, and sent in a header only. */
export const apiKey = stored('key', () => sessionStorage);

/** Empty for the key's project, or without a key for `default`. Another project takes a page load. */
export const projectInUrl = () => new URLSearchParams(location.search).get('project') ?? '';

export class ApiError extends Error {
  /** 0 when no answer came. */
  readonly status: number;
  /** The parameter at fault. */
  readonly field: string | undefined;
  /** The key that was refused. */
  readonly key: string | undefined;

  constructor(status: number, message: string, { field, key }: { field?: string; key?: string } = {}) {
    super(message);
    this.status = status;
    this.field = field;
    this.key = key;
  }
}

export const isMissing = (error: unknown) => error instanceof ApiError && error.status === 404;

/** Empty values are left out, and a list repeats its name. */
export type Query = Readonly<
  Record<string, string | number | boolean | readonly string[] | null | undefined>
>;

export function queryString(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? ''].flat().flatMap((value) => (value === '' ? [] : [[name, String(value)]])),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

export interface RequestOptions {
  readonly query?: Query;
  /** Makes the request a POST: a file as it is, anything else as JSON. */
  readonly body?: Blob | object;
  readonly method?: 'DELETE';
  readonly key?: string;
  readonly signal?: AbortSignal;
}

/** An id as one segment of a path. The api reads `.` and `..` behind an `@`, where a browser leaves them alone. */
export function segment(id: string): string {
  if (id === '') throw new ApiError(400, 'The address names no id.');
  return encodeURIComponent(id).replace(/^\.\.?$/, '@$&');
}

async function refusal(response: Response, key: string): Promise<ApiError> {
  const body: { message?: string; field?: string } | undefined = await response.json().catch(() => undefined);
  const message = body?.message ?? `The server answered ${response.status}.`;
  return new ApiError(response.status, message, { field: body?.field, key });
}

export async function request(path: string, options: RequestOptions = {}): Promise<Response> {
  const { query = {}, body, method = body ? 'POST' : 'GET', key = apiKey.get(), signal } = options;
  const url = path + queryString({ project: projectInUrl(), ...query });
  const isFile = body instanceof Blob;
  const response = await fetch(url, {
    method,
    headers: {
      ...(key && { authorization: `Bearer ${key}` }),
      ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
    },
    body: isFile ? body : JSON.stringify(body),
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError(0, 'The Trimtab server did not answer. Is it running?');
  });
  if (!response.ok) throw await refusal(response, key);
  return response;
}

/** `Operation` is the route's operationId in schemas/openapi.json. */
export async function requestJson<Operation extends keyof Responses>(
  path: string,
  options?: RequestOptions,
): Promise<Responses[Operation]> {
  return (await request(path, options)).json();
}
