import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { messageOf } from '@trimtab/events';
import type { FastifyRequest } from 'fastify';
import type { App } from './context.ts';
import { HttpError } from './errors.ts';

/** The most that a route which takes events reads, before and after decompression. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;

const gunzipAsync = promisify(gunzip);

/** Makes `request.body` a Buffer, whatever the content type, for every route in this scope. */
export function takeRawBodies(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
}

/** The body's bytes, decompressed. The route's `bodyLimit` holds after decompression too. */
export async function readBody(request: FastifyRequest): Promise<Buffer> {
  const bytes = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return bytes;
  if (encoding !== 'gzip')
    throw new HttpError(415, 'unsupported_encoding', 'Content-Encoding must be gzip, or be left out.');
  const maxOutputLength = request.routeOptions.bodyLimit;
  try {
    return await gunzipAsync(bytes, { maxOutputLength });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') {
      throw new HttpError(
        413,
        'too_large',
        `Decompressed, the body is over the limit of ${maxOutputLength} bytes.`,
      );
    }
    throw new HttpError(400, 'invalid_request', `The body is not valid gzip: ${messageOf(error)}.`);
  }
}
