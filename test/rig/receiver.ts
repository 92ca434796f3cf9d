import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { HOST } from './ports.ts';

export interface ReceivedAlarm {
  readonly assessment_id: string;
  readonly session_id: string;
  readonly summary: string;
}

/** A status, with headers or without. `hang` never answers. */
type Reply = number | readonly [status: number, headers: Record<string, string>] | 'hang';

export interface Received {
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly text: string;
  readonly isSigned: boolean;
  readonly reply: Reply;
  readonly atMs: number;
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** A webhook receiver on loopback. It answers with each of `replies` in turn, and then with `reply`. */
export async function startReceiver(...replies: Reply[]) {
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  const requests: Received[] = [];

  function verifies(body: string, headers: IncomingHttpHeaders): boolean {
    try {
      new Webhook(secret).verify(body, headers as Record<string, string>);
      return true;
    } catch {
      return false;
    }
  }

  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const { url: path = '', headers } = request;
    const reply = replies.shift() ?? receiver.reply;
    requests.push({
      path,
      headers,
      text: body,
      isSigned: verifies(body, headers),
      reply,
      atMs: performance.now(),
    });
    if (typeof reply === 'number') response.writeHead(reply).end();
    else if (reply !== 'hang') response.writeHead(...reply).end();
  });
  await once(server.listen(0, HOST), 'listening');

  const receiver = {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/hook-${randomBytes(8).toString('hex')}`,
    secret,
    requests,
    reply: 200 as Reply,
    /** Those of every message that was signed and taken, digests included. */
    alarms: (): ReceivedAlarm[] =>
      requests
        .filter(({ isSigned, reply }) => isSigned && reply === 200)
        .flatMap((request) => {
          const { data } = JSON.parse(request.text);
          return data.alarms ?? data;
        }),
    sessions: () => receiver.alarms().map(({ session_id }) => session_id),
    async stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return receiver;
}
