import type { JsonObject } from '@trimtab/events';
import { parseObject, text } from './fields.ts';

/** The server is up and said no, which its user needs to know. */
export class Refused extends Error {}

export interface Server {
  readonly url: URL;
  readonly key: string | undefined;
  readonly project: string | undefined;
}

interface Request {
  readonly method: string;
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

type Answer = { readonly status: number; readonly body: string } | undefined;

const LOOPBACK = /^http:\/\/(127\.0\.0\.1|localhost)(:\d+)?\//;

function overHttp(url: URL, { body, ...options }: Request): Promise<Answer> {
  const name = url.protocol === 'https:' ? 'node:https' : 'node:http';
  const client = process.getBuiltinModule(name) as typeof import('node:http');
  return new Promise((resolve) => {
    const down = () => resolve(undefined);
    const sent = client.request(url, options, (response) => {
      const chunks: Buffer[] = [];
      response.on('error', down).on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('end', () =>
        resolve({ status: response.statusCode ?? 0, body: String(Buffer.concat(chunks)) }),
      );
    });
    sent.on('error', down).end(body);
  });
}

/**
 * Loading node:http is much of a hook's time, so a server on this machine is asked over a bare socket. In
 * HTTP/1.0 the answer is never chunked, and ends with the connection.
 */
function overSocket(url: URL, { method, path, headers, body }: Request): Promise<Answer> {
  const fields = Object.entries({ ...headers, host: url.host, 'content-length': Buffer.byteLength(body) });
  const head = [`${method} ${path} HTTP/1.0`, ...fields.map(([name, value]) => `${name}: ${value}`)];
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    const socket = process.getBuiltinModule('node:net').connect(Number(url.port || 80), url.hostname);
    const settle = () => {
      const [, status, rest = ''] =
        /^HTTP\/1\.\d (\d{3}).*?\r\n\r\n(.*)$/s.exec(String(Buffer.concat(chunks))) ?? [];
      resolve(status ? { status: Number(status), body: rest } : undefined);
    };
    socket
      .on('data', (chunk: Buffer) => chunks.push(chunk))
      .on('end', settle)
      .on('error', settle);
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  });
}

/** A POST when there is a body. Gives the answer's JSON, or undefined when the server is down. */
export async function request(
  { url, key, project }: Server,
  route: string,
  body = '',
): Promise<JsonObject | undefined> {
  const answer = await (LOOPBACK.test(url.href) ? overSocket : overHttp)(url, {
    method: body ? 'POST' : 'GET',
    path: url.pathname.replace(/\/$/, '') + route,
    headers: {
      'content-type': 'application/json',
      ...(key && { authorization: `Bearer ${key}` }),
      ...(project && { 'trimtab-project': encodeURIComponent(project) }),
    },
    body,
  });
  if (!answer || answer.status >= 500 || answer.status === 429) return undefined;
  const json = parseObject(answer.body);
  if (answer.status < 300) return json;
  throw new Refused(
    `${url.origin} answered ${answer.status}: ${text(json.message) ?? 'is it a Trimtab server?'}`,
  );
}
