import { createGunzip } from 'node:zlib';
import { type JsonLimits, messageOf, TooLargeError } from '@trimtab/events';
import { giveWay } from '@trimtab/log/scheduler';
import type { FastifyRequest } from 'fastify';
import type { App } from './context.ts';
import { HttpError } from './errors.ts';

/** The most that a route which takes events reads, before and after decompression. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;
/** What its JSON may hold: 10 objects and 30 values for each of the 100,000 events of a full request. */
export const MAX_BODY_JSON: JsonLimits = { containers: 1_000_000, values: 3_000_000 };

const CHUNK_BYTES = 64 * 1024;

/** Makes `request.body` a Buffer, whatever the content type, for every route in this scope. */
export function takeRawBodies(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
}

/** Turns a reader's TooLargeError into a 413, and leaves any other error as it is. */
export function as413<T>(error: T): T | HttpError {
  return error instanceof TooLargeError ? new HttpError(413, 'too_large', error.message) : error;
}

const bytesOf = (request: FastifyRequest) => (request.body as Buffer | undefined) ?? Buffer.alloc(0);
const encodingOf = (request: FastifyRequest) =>
  request.headers['content-encoding']?.toLowerCase() ?? 'identity';

function* slices(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

async function* gunzip(bytes: Buffer): AsyncGenerator<Buffer> {
  try {
    yield* createGunzip({ chunkSize: CHUNK_BYTES }).end(bytes);
  } catch (error) {
    throw new HttpError(400, 'invalid_request', `The body is not valid gzip: ${messageOf(error)}.`);
  }
}

/**
 * The body's bytes, decompressed only as far as they are read. The route's `bodyLimit` holds after decompression
 * too. It gives way between chunks, so that a large body does not hold up a live agent.
 */
export async function* bodyChunks(request: FastifyRequest): AsyncGenerator<Buffer> {
  const bytes = bytesOf(request);
  const encoding = encodingOf(request);
  if (encoding !== 'identity' && encoding !== 'gzip')
    throw new HttpError(415, 'unsupported_encoding', 'Content-Encoding must be gzip, or be left out.');
  const { bodyLimit } = request.routeOptions;
  let total = 0;
  for await (const chunk of encoding === 'gzip' ? gunzip(bytes) : slices(bytes)) {
    if (total > 0) await giveWay();
    total += chunk.length;
    if (total > bodyLimit)
      throw new HttpError(
        413,
        'too_large',
        `Decompressed, the body is over the limit of ${bodyLimit} bytes.`,
      );
    yield chunk;
  }
}

/** The whole body. `inspect` sees each chunk as it comes, and may throw to refuse the rest. */
export async function readBody(request: FastifyRequest, inspect?: (chunk: Buffer) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(request)) {
    inspect?.(chunk);
    chunks.push(chunk);
  }
  // A body that was not compressed is at hand, and needs no copy.
  return encodingOf(request) === 'gzip' ? Buffer.concat(chunks) : bytesOf(request);
}
