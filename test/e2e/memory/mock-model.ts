import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const ANSWER = {
  summary: 'The agent mended a login.',
  score: 0.9,
  reasoning: 'It worked.',
  tags: ['Auth'],
};

export const chat = (content: string) => ({ body: { choices: [{ message: { content } }] } });

interface Reply {
  readonly status?: number;
  readonly headers?: Record<string, string>;
  readonly body?: unknown;
}

/** A server with OpenAI's two routes. It gives the `scripted` replies first, and a good one when they run out. */
export async function startMockModel() {
  const requests: { path: string; key?: string; body: { input?: string[] }; atMs: number }[] = [];
  const scripted: (Reply | 'silence')[] = [];
  const server = createServer(async (request, response) => {
    const body = (request.method === 'POST' ? await json(request) : {}) as { input?: string[] };
    requests.push({
      path: request.url ?? '',
      key: request.headers.authorization,
      body,
      atMs: performance.now(),
    });
    const data = body.input?.map((text, index) => ({
      index,
      embedding: [1, text.includes('login') ? 1 : -1],
    }));
    const reply = scripted.shift() ?? ((data ? { body: { data } } : chat(JSON.stringify(ANSWER))) as Reply);
    if (reply !== 'silence')
      response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`, requests, scripted };
}
