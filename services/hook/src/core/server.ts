import type { JsonObject } from '@trimtab/events';
import { count, parseObject, text } from './fields.ts';

/** The server is up and said no, which its user needs to know. */
export class RefusedError extends Error {
  readonly status: number;
  /** Of the event that is not valid, from 1. */
  readonly line: number | undefined;

  constructor(url: URL, status: number, { message, line }: JsonObject) {
    super(`${url.origin} answered ${status}: ${text(message) ?? 'is it a Trimtab server?'}`);
    this.status = status;
    this.line = count(line);
  }
}

export interface Server {
  readonly url: URL;
  readonly key: string | undefined;
  readonly project: string | undefined;
}

/** Requests to the server that share one time limit. */
export class Connection {
  readonly server: Server;
  #timedOut = false;
  readonly #deadline: number;

  constructor(server: Server, timeoutMs: number) {
    this.server = server;
    this.#deadline = Date.now() + timeoutMs;
  }

  get leftMs(): number {
    return Math.max(0, this.#deadline - Date.now());
  }

  get timedOut(): boolean {
    return this.#timedOut;
  }

  /** A POST when there is a body. Gives the answer's JSON, or undefined when the server is down or too slow. */
  async request(route: string, body = ''): Promise<JsonObject | undefined> {
    const answer = await this.#send(route, body);
    if (!answer || answer.status >= 500 || answer.status === 429) return undefined;
    const json = parseObject(answer.body);
    if (answer.status < 300) return json;
    throw new RefusedError(this.server.url, answer.status, json);
  }

  #send(route: string, body: string) {
    const { url, key, project } = this.server;
    const name = url.protocol === 'https:' ? 'node:https' : 'node:http';
    const client = process.getBuiltinModule(name) as typeof import('node:http');
    const headers = {
      'content-type': 'application/json',
      ...(key && { authorization: `Bearer ${key}` }),
      ...(project && { 'trimtab-project': encodeURIComponent(project) }),
    };
    const options = { method: body ? 'POST' : 'GET', path: url.pathname.replace(/\/$/, '') + route, headers };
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
      const timer = setTimeout(() => {
        this.#timedOut = true;
        sent.destroy();
      }, this.leftMs);
      sent.on('close', () => clearTimeout(timer));
      sent.on('error', fail);
      sent.end(body);
    });
  }
}
