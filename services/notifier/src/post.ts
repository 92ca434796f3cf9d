import { unescape as decodePercent } from 'node:querystring';
import { Webhook } from 'standardwebhooks';
import type { Alarm } from './alarm.ts';
import type { Format } from './format.ts';
import type { Receiver } from './options.ts';
import { slack } from './slack.ts';
import { webhook } from './webhook.ts';

export const FORMATS: Readonly<Record<Receiver['format'], Format>> = { webhook, slack };

/** Within the 25 seconds that a worker has to drain. */
const TIMEOUT_MS = 15_000;
const MAX_RETRY_AFTER_MS = 3_600_000;

export interface Message {
  readonly id: string;
  readonly alarms: readonly Alarm[];
}

export interface Answer {
  readonly delivered: boolean;
  /** Undefined when there was no answer. */
  readonly status?: number;
  readonly retryAfterMs: number;
  /** For a person. It holds nothing of the URL, and nothing that the receiver wrote. */
  readonly description: string;
}

function retryAfterMsOf(header: string | null): number {
  if (!header) return 0;
  const ms = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? Math.min(ms, MAX_RETRY_AFTER_MS) : 0;
}

function headersOf({ format, secrets }: Receiver, url: URL, id: string, body: string): Headers {
  const headers = new Headers({ 'content-type': 'application/json', 'user-agent': 'trimtab' });
  if (url.username || url.password) {
    const pair = decodePercent(`${url.username}:${url.password}`);
    headers.set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`);
  }
  if (format !== 'webhook') return headers;
  const now = new Date();
  headers.set('webhook-id', id);
  headers.set('webhook-timestamp', String(Math.floor(now.getTime() / 1000)));
  const signatures = secrets.map((secret) => new Webhook(secret).sign(id, now, body));
  if (signatures.length > 0) headers.set('webhook-signature', signatures.join(' '));
  return headers;
}

/** Only the code, since the message of a network error names the host. */
function describeFailure(error: unknown): string {
  const { name, cause } = error as { name?: string; cause?: { code?: string; message?: string } };
  if (name === 'TimeoutError') return `no answer in ${TIMEOUT_MS / 1000} s`;
  if (cause?.message === 'bad port') return 'HTTP clients refuse this port; choose another';
  return `no answer: ${cause?.code ?? 'the request failed'}`;
}

/** One attempt. Whatever the network or the receiver does is an answer, not an error. */
export async function post(receiver: Receiver, { id, alarms }: Message, publicUrl: string): Promise<Answer> {
  const body = JSON.stringify(FORMATS[receiver.format].render(alarms, publicUrl));
  const url = new URL(receiver.url);
  const headers = headersOf(receiver, url, id, body);
  // fetch refuses a URL that holds these.
  url.username = '';
  url.password = '';
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
    await response.body?.cancel().catch(() => {});
    const { ok, status } = response;
    return {
      delivered: ok,
      status,
      retryAfterMs: retryAfterMsOf(response.headers.get('retry-after')),
      description: `HTTP ${status}${status >= 300 && status < 400 ? ', and redirects are not followed' : ''}`,
    };
  } catch (error) {
    return { delivered: false, retryAfterMs: 0, description: describeFailure(error) };
  }
}
