import type { JsonObject } from '@trimtab/events';
import { parseObject, text } from './fields.ts';

/** The server is up and said no, which its user needs to know. */
export class Refused extends Error {}

export interface Server {
  readonly url: URL;
  readonly key: string | undefined;
  readonly project: string | undefined;
}

/** A POST when there is a body. Gives the answer's JSON, or undefined when the server is down. */
export function request(
  { url, key, project }: Server,
  route: string,
  body?: string,
): Promise<JsonObject | undefined> {
  const client = process.getBuiltinModule(
    url.protocol === 'https:' ? 'node:https' : 'node:http',
  ) as typeof import('node:http');
  const options = {
    method: body ? 'POST' : 'GET',
    path: url.pathname.replace(/\/$/, '') + route,
    headers: {
      'content-type': 'application/json',
      ...(key && { authorization: `Bearer ${key}` }),
      ...(project && { 'trimtab-project': encodeURIComponent(project) }),
    },
  };
  return new Promise((resolve, reject) => {
    const down = () => resolve(undefined);
    const sent = client.request(url, options, (response) => {
      const chunks: Buffer[] = [];
      response.on('error', down).on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('end', () => {
        const status = response.statusCode ?? 0;
        const json = parseObject(Buffer.concat(chunks).toString());
        if (status < 300) resolve(json);
        else if (status >= 500 || status === 429) down();
        else
          reject(
            new Refused(
              `${url.origin} answered ${status}: ${text(json.message) ?? 'is it a Trimtab server?'}`,
            ),
          );
      });
    });
    sent.on('error', down).end(body);
  });
}
