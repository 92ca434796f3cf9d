import { stored } from './stored.ts';
import type { Responses } from './types.generated.ts';

/** Kept for the tab's life only, and sent in a header only. */
export const apiKey = stored('key', () => sessionStorage);

/** Without keys, `?project=NAME` on any of the app's URLs chooses the project for this tab. */
export const project = stored('project', () => sessionStorage);
project.set(new URLSearchParams(location.search).get('project') ?? project.get());

export class ApiError extends Error {
  /** 0 when no answer came. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const isMissing = (error: unknown) => error instanceof ApiError && error.status === 404;

type Query = Readonly<Record<string, string | number | boolean | null | undefined>>;

export interface RequestOptions {
  /** Empty values are left out. */
  readonly query?: Query;
  /** Makes the request a POST: a file as it is, anything else as JSON. */
  readonly body?: Blob | object;
  readonly key?: string;
  readonly signal?: AbortSignal;
}

/** An id as one segment of a path. The api reads `.` and `..` behind an `@`, where a browser leaves them alone. */
export function segment(id: string): string {
  if (id === '') throw new ApiError(400, 'The address names no id.');
  return encodeURIComponent(id).replace(/^\.\.?$/, '@$&');
}

async function refusal(response: Response): Promise<ApiError> {
  const body: { message?: string } | undefined = await response.json().catch(() => undefined);
  return new ApiError(response.status, body?.message ?? `The server answered ${response.status}.`);
}

export async function request(path: string, options: RequestOptions = {}): Promise<Response> {
  const { query = {}, body, key = apiKey.get(), signal } = options;
  const url = new URL(path, location.origin);
  for (const [name, value] of Object.entries({ ...query, project: project.get() })) {
    if (value != null && value !== '') url.searchParams.set(name, String(value));
  }
  const isFile = body instanceof Blob;
  const response = await fetch(url, {
    method: body ? 'POST' : 'GET',
    headers: {
      ...(key && { authorization: `Bearer ${key}` }),
      ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
    },
    body: isFile ? body : JSON.stringify(body),
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError(0, 'The Trimtab server did not answer. Is it running?');
  });
  if (!response.ok) throw await refusal(response);
  return response;
}

/** `Operation` is the route's operationId in schemas/openapi.json. */
export async function requestJson<Operation extends keyof Responses>(
  path: string,
  options?: RequestOptions,
): Promise<Responses[Operation]> {
  return (await request(path, options)).json();
}
