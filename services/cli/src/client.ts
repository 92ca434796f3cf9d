import { isJsonObject, messageOf, UsageError } from '@trimtab/events';
import { readServerFile } from '@trimtab/server/server-file';
import { DEFAULT_URL, type ServerFlags } from './options.ts';

type Query = Readonly<Record<string, string | number | boolean | undefined>>;

export interface RequestOptions {
  readonly method?: string;
  readonly query?: Query;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  readonly signal?: AbortSignal;
}

/** The server could not be reached (no status), or refused. */
export class ServerError extends UsageError {
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

export type Client = ReturnType<typeof connect>;

const LOOPBACK = /^(127\.\d+\.\d+\.\d+|localhost|\[::1\])$/;

export function connect({ url = DEFAULT_URL, key, project }: ServerFlags) {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new UsageError(`The server's URL must look like ${DEFAULT_URL}, not ${JSON.stringify(url)}.`);
  }
  const base = new URL(url.endsWith('/') ? url : `${url}/`);
  let credential = key;

  async function send(path: string, { query = {}, headers, ...init }: RequestOptions): Promise<Response> {
    const target = new URL(path.slice(1), base);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) target.searchParams.set(name, String(value));
    try {
      return await fetch(target, {
        ...init,
        headers: {
          ...headers,
          ...(project && { 'trimtab-project': encodeURIComponent(project) }),
          ...(credential && { authorization: `Bearer ${credential}` }),
        },
      });
    } catch (error) {
      const cause = messageOf((error as Error).cause ?? error);
      throw new ServerError(
        `No answer from ${base.origin} (${cause}). Start a server with "trimtab up", or name one with --url.`,
      );
    }
  }

  /** A local server's refusal names its data folder. Whoever can read the token there is its owner. */
  function ownerToken(response: Response): string | undefined {
    const folder = response.headers.get('trimtab-data-folder');
    if (!folder || !LOOPBACK.test(base.hostname)) return undefined;
    const server = readServerFile(decodeURIComponent(folder));
    // The folder must name this very server, or any local process could ask for another's token.
    return server?.url && new URL(server.url).port === base.port ? server.token : undefined;
  }

  /** Gives a successful response, or throws ServerError with the server's own message. */
  async function request(path: string, options: RequestOptions = {}): Promise<Response> {
    let response = await send(path, options);
    const token = response.ok || credential ? undefined : ownerToken(response);
    if (token) {
      credential = token;
      await response.body?.cancel();
      response = await send(path, options);
    }
    if (response.ok) return response;
    const body: unknown = await response.json().catch(() => undefined);
    const message = isJsonObject(body) && typeof body.message === 'string' ? body.message : undefined;
    throw new ServerError(
      message ?? `${base.origin} answered ${response.status}. Is it a Trimtab server?`,
      response.status,
    );
  }

  async function get<T>(path: string, query?: Query): Promise<T> {
    return (await request(path, { query })).json() as Promise<T>;
  }

  return {
    url: base.href.slice(0, -1),
    request,
    get,

    async post<T>(path: string, body: unknown): Promise<T> {
      const headers = { 'content-type': 'application/json' };
      return (
        await request(path, { method: 'POST', headers, body: JSON.stringify(body) })
      ).json() as Promise<T>;
    },

    /** Every page of a list route. */
    async *pages<T>(path: string, query?: Query): AsyncGenerator<T[]> {
      let cursor: string | undefined;
      do {
        const page = await get<{ items: T[]; next_cursor: string | null }>(path, { ...query, cursor });
        yield page.items;
        cursor = page.next_cursor ?? undefined;
      } while (cursor);
    },
  };
}
