import http from 'node:http';
import https from 'node:https';
import { urlToHttpOptions } from 'node:url';
import { DEFAULT_PROJECT, isJsonObject, type JsonObject, messageOf } from '@trimtab/events';
import { DEFAULT_URL, type Settings } from '../settings.ts';

const REQUEST_TIMEOUT_MS = 5000;
const MAX_RESPONSE_BYTES = 8 * 1024 * 1024;
const MAX_SOCKETS = 256;
/** Less than the minute after which load balancers tend to drop a connection without a word. */
const IDLE_SOCKET_MS = 50_000;

/** The server's answer was not the one asked for. */
export class Refusal extends Error {
  readonly status: number;
  /** The line of the request's body that is at fault, from 1. */
  readonly line: number | undefined;
  readonly retryAfterMs: number;

  constructor(origin: string, response: http.IncomingMessage, body: JsonObject | undefined) {
    const reason = typeof body?.message === 'string' ? `: ${body.message}` : '. Is it a Trimtab server?';
    super(`${origin} answered ${response.statusCode}${reason}`);
    this.status = response.statusCode ?? 0;
    this.line = typeof body?.line === 'number' ? body.line : undefined;
    this.retryAfterMs = (Number(response.headers['retry-after']) || 0) * 1000;
  }
}

/** Requests over kept connections, none of which keeps the process alive. */
export class Api {
  readonly #url: URL;
  readonly #protocol: typeof http | typeof https;
  readonly #base: http.RequestOptions;
  #closed = false;

  constructor({ url = DEFAULT_URL, apiKey, project }: Settings) {
    this.#url = new URL(url);
    this.#protocol = this.#url.protocol === 'https:' ? https : http;
    this.#base = {
      ...urlToHttpOptions(this.#url),
      agent: new this.#protocol.Agent({ keepAlive: true, maxSockets: MAX_SOCKETS, timeout: IDLE_SOCKET_MS }),
      headers: {
        'content-type': 'application/json',
        ...(apiKey && { authorization: `Bearer ${apiKey}` }),
        ...(project !== DEFAULT_PROJECT && { 'trimtab-project': encodeURIComponent(project.toWellFormed()) }),
      },
    };
  }

  /** A POST when there is a body. Gives the JSON of an answer with that status, and otherwise throws. */
  request(path: string, status: number, body?: string, timeoutMs = REQUEST_TIMEOUT_MS): Promise<JsonObject> {
    const { origin, pathname } = this.#url;
    return new Promise((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      const request = this.#protocol.request({
        ...this.#base,
        method,
        path: pathname.replace(/\/$/, '') + path,
      });
      let repeatable = true;
      const fail = (error: Error) => {
        repeatable = false;
        clearTimeout(timer);
        request.destroy();
        reject(new Error(`no answer from ${origin} (${messageOf(error)})`));
      };
      const timer = setTimeout(() => fail(new Error(`waited ${timeoutMs} ms`)), timeoutMs).unref();
      request.on('socket', (socket) => socket.unref());
      request.on('error', (error: NodeJS.ErrnoException) => {
        // The server may close a kept connection just as it is used. Every request here is safe to repeat.
        const stale = request.reusedSocket && (error.code === 'ECONNRESET' || error.code === 'EPIPE');
        if (!stale || !repeatable || this.#closed) return fail(error);
        clearTimeout(timer);
        resolve(this.request(path, status, body, timeoutMs));
      });
      request.on('response', (response) => {
        repeatable = false;
        const chunks: Buffer[] = [];
        let bytes = 0;
        response.on('error', fail).on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          bytes += chunk.length;
          if (bytes > MAX_RESPONSE_BYTES) fail(new Error(`it sent over ${MAX_RESPONSE_BYTES} bytes`));
        });
        response.on('end', () => {
          clearTimeout(timer);
          const json = parseObject(Buffer.concat(chunks).toString());
          if (json && response.statusCode === status) resolve(json);
          else reject(new Refusal(origin, response, json));
        });
      });
      request.end(body);
    });
  }

  close(): void {
    this.#closed = true;
    (this.#base.agent as http.Agent).destroy();
  }
}

function parseObject(text: string): JsonObject | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return isJsonObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}
