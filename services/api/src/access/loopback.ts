import type { FastifyRequest } from 'fastify';
import { HttpError } from '../errors.ts';

const LOOPBACK = /^(?:localhost|(?:::ffff:)?127(?:\.\d{1,3}){3}|::1|\[::1\])$/i;

export const isLoopback = (host: string) => LOOPBACK.test(host);

/** False also for a caller elsewhere whom a proxy on this machine passes on, and says so. */
export function isLocalCaller({ socket, hostname, headers }: FastifyRequest): boolean {
  const proxied = headers.forwarded ?? headers['x-forwarded-for'] ?? headers['x-real-ip'] ?? headers.via;
  return isLoopback(socket.remoteAddress ?? '') && isLoopback(hostname) && proxied === undefined;
}

/** Any web page can send requests to 127.0.0.1, directly or under a name of its own that it points there. */
export function refuseForeignPages({ host, hostname, headers: { origin } }: FastifyRequest): void {
  if (!isLoopback(hostname)) {
    throw new HttpError(
      403,
      'foreign_host',
      `With no API keys, this server answers only as localhost or 127.0.0.1, not as ${JSON.stringify(hostname)}. "trimtab keys new" makes a key.`,
    );
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw new HttpError(
      403,
      'foreign_origin',
      `With no API keys, this server refuses requests from other sites' pages, such as ${JSON.stringify(origin)}.`,
    );
  }
}
