import http, { type IncomingHttpHeaders, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Json, messageOf } from '@trimtab/events';
import { ModelError, objectIn, textIn } from '@trimtab/memory';
import { excerpt } from '../extract.ts';

/** A server with OpenAI's API. */
export interface Endpoint {
  /** Up to and including `/v1`. */
  readonly url: string;
  readonly model: string;
  readonly apiKey?: string | undefined;
  /** For each attempt. */
  readonly timeoutMs: number;
}

const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 250;
/** A longer Retry-After is not waited out here, but passed on. */
const MAX_PAUSE_MS = 10_000;
const MAX_REPLY_BYTES = 32 * 1024 * 1024;

/** Trying again at once would give the same answer. */
class Refusal extends ModelError {}
/** The server found fault with what was asked, so it may take another form of the request. */
export class BadRequest extends Refusal {}
/** The request did not fit the model's context. */
export class TooLong extends Refusal {}

// No two servers agree on the status for these. LM Studio has answered an overflow with 200, and llama.cpp with 500.
const OVERFLOW =
  /context[ _](?:length|size|window)|n_ctx|model[ _]len|too (?:long|large)|too many (?:input )?tokens\b(?! per)|max_new_tokens/i;
const ABOUT_FORMAT = /response_format|json_schema|json_object|grammar/i;

function retryAfterMs(headers: IncomingHttpHeaders): number | undefined {
  const value = headers['retry-after']?.trim();
  if (!value) return undefined;
  const ms = /^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** Not fetch, which gives up after five minutes whatever its signal says. A model on a CPU can take longer. */
function post(url: URL, body: string, options: RequestOptions): Promise<IncomingMessage> {
  const { request } = url.protocol === 'https:' ? https : http;
  return new Promise((resolve, reject) =>
    request(url, { ...options, method: 'POST' }, resolve)
      .on('error', reject)
      .end(body),
  );
}

async function readJson(response: IncomingMessage): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    bytes += chunk.length;
    if (bytes > MAX_REPLY_BYTES) throw new Error(`its reply is over ${MAX_REPLY_BYTES} bytes`);
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

async function attempt(endpoint: Endpoint, path: string, body: object, stop?: AbortSignal): Promise<unknown> {
  const { url, model, apiKey, timeoutMs } = endpoint;
  const target = new URL(url);
  target.pathname = target.pathname.replace(/\/?$/, path);
  const timeout = AbortSignal.timeout(timeoutMs);
  let response: IncomingMessage;
  let reply: unknown;
  try {
    response = await post(target, JSON.stringify({ model, ...body }), {
      headers: {
        'content-type': 'application/json',
        'user-agent': 'trimtab',
        ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      },
      signal: stop ? AbortSignal.any([timeout, stop]) : timeout,
    });
    reply = await readJson(response);
  } catch (error) {
    if (timeout.aborted) throw new ModelError(`${model} gave no answer within ${timeoutMs / 1000} s`);
    throw new ModelError(`${model} gave no answer (${messageOf(error)})`);
  }
  const { error, detail: details, message } = objectIn(reply as Json);
  if ((response.statusCode ?? 0) < 300 && !error) return reply;
  const said = error ?? details ?? message ?? '';
  throw failure(
    endpoint,
    response,
    textIn(said) || textIn(objectIn(said).message) || (said ? JSON.stringify(said) : ''),
  );
}

function failure({ model, apiKey }: Endpoint, response: IncomingMessage, detail: string): ModelError {
  const { statusCode: status = 0, headers } = response;
  // Some servers quote the key that they refuse.
  const shown = status === 401 ? '' : excerpt(apiKey ? detail.replaceAll(apiKey, '[key]') : detail, 200);
  const message = `${model} answered ${status}${shown && ` (${shown})`}`;
  if ([408, 409, 429].includes(status)) return new ModelError(message, retryAfterMs(headers));
  if (status === 413 || OVERFLOW.test(detail)) return new TooLong(message);
  if (status === 400 || status === 422 || ABOUT_FORMAT.test(detail)) return new BadRequest(message);
  return status >= 500 || status < 300
    ? new ModelError(message, retryAfterMs(headers))
    : new Refusal(message);
}

/** Posts a request, and gives what `read` makes of the reply. A reply that it makes nothing of is asked for again. */
export async function ask<T>(
  endpoint: Endpoint,
  request: { readonly path: string; readonly body: object; read(reply: unknown): T | undefined },
  signal?: AbortSignal,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      const result = request.read(await attempt(endpoint, request.path, request.body, signal));
      if (result !== undefined) return result;
      throw new ModelError(`${endpoint.model} gave a reply that is not of the form asked for`);
    } catch (error) {
      if (!(error instanceof ModelError) || error instanceof Refusal || tries === ATTEMPTS) throw error;
      const pauseMs = error.retryAfterMs ?? FIRST_PAUSE_MS * 4 ** (tries - 1) * (1 + Math.random() / 2);
      if (pauseMs > MAX_PAUSE_MS) throw error;
      await sleep(pauseMs, undefined, { signal }).catch(() => Promise.reject(error));
    }
  }
}
