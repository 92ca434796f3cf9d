import type { RequestOptions } from 'node:http';
import type { JsonObject } from '@trimtab/events';
import { parseObject, text } from './fields.ts';

/** The server is up and said no, which its user needs to know. */
export class RefusedError extends Error {}

export interface Server {
  readonly url: URL;
  readonly key: string | undefined;
  readonly project: string | undefined;
}

/** Gives undefined when the server cannot be reached, or its answer breaks off. */
function send(url: URL, options: RequestOptions, body: string) {
  const name = url.protocol === 'https:' ? 'node:https' : 'node:http';
  const client = process.getBuiltinModule(name) as typeof import('node:http');
  return new Promise<{ status: number; body: string } | undefined>((resolve) => {
    const fail = () => resolve(undefined);
    const sent = client.request(url, options, (response) => {
      const chunks: Buffer[] = [];
      response.on('error', fail);
      response.on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('end', () =>
        resolve({ status: response.statusCode ?? 0, body: String(Buffer.concat(chunks)) }),
      );
    });
    sent.on('error', fail);
    sent.end(body);
  });
}

/** A POST when there is a body. Gives the answer's JSON, or undefined when the server is down. */
export async function request(
  { url, key, project }: Server,
  route: string,
  body = '',
): Promise<JsonObject | undefined> {
  const headers = {
    'content-type': 'application/json',
    ...(key && { authorization: `Bearer ${key}` }),
    ...(project && { 'trimtab-project': encodeURIComponent(project) }),
  };
  const path = url.pathname.replace(/\/$/, '') + route;
  const answer = await send(url, { method: body ? 'POST' : 'GET', path, headers }, body);
  if (!answer || answer.status >= 500 || answer.status === 429) return undefined;
  const json = parseObject(answer.body);
  if (answer.status < 300) return json;
  throw new RefusedError(
    `${url.origin} answered ${answer.status}: ${text(json.message) ?? 'is it a Trimtab server?'}`,
  );
}
