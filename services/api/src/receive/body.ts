import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { type JsonLimits, messageOf, TooLargeError } from '@trimtab/events';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from '../http-error.ts';

/** The most that a route which takes events reads, before and after decompression. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;
/** What its JSON may hold: 10 objects and 30 values for each of the 100,000 events of a full request. */
export const MAX_BODY_JSON: JsonLimits = { containers: 1_000_000, values: 3_000_000 };

const CHUNK_BYTES = 64 * 1024;

/** Makes `request.body` a Buffer, whatever the content type, for every route in this scope. */
export function takeRawBodies(
  app: Pick<FastifyInstance, 'removeAllContentTypeParsers' | 'addContentTypeParser'>,
): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
}

/** Turns a reader's TooLargeError into a 413, and leaves any other error as it is. */
export function as413<T>(error: T): T | HttpError {
  return error instanceof TooLargeError ? new HttpError(413, 'too_large', error.message) : error;
}

/** A request that brings events, as plain data that can go to another thread. */
export interface Upload extends Pick<FastifyRequest, 'project' | 'boundToProject' | 'namesProject'> {
  readonly bytes: Uint8Array;
  readonly encoding: string;
  readonly mediaType: string | undefined;
}

export const mediaTypeOf = (request: FastifyRequest) =>
  request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();

export const uploadOf = (request: FastifyRequest): Upload => ({
  project: request.project,
  boundToProject: request.boundToProject,
  namesProject: request.namesProject,
  bytes: (request.body as Buffer | undefined) ?? Buffer.alloc(0),
  encoding: request.headers['content-encoding']?.toLowerCase() ?? 'identity',
  mediaType: mediaTypeOf(request),
});

const bytesOf = ({ bytes }: Upload) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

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
 * The body's bytes, decompressed only as far as they are read. The limit holds after decompression too.
 * Other requests get a turn between chunks.
 */
export async function* bodyChunks(upload: Upload): AsyncGenerator<Buffer> {
  const bytes = bytesOf(upload);
  const { encoding } = upload;
  if (encoding !== 'identity' && encoding !== 'gzip')
    throw new HttpError(415, 'unsupported_encoding', 'Content-Encoding must be gzip, or be left out.');
  let total = 0;
  for await (const chunk of encoding === 'gzip' ? gunzip(bytes) : slices(bytes)) {
    if (total > 0) await nextTurn();
    total += chunk.length;
    if (total > MAX_BODY_BYTES)
      throw new HttpError(
        413,
        'too_large',
        `Decompressed, the body is over the limit of ${MAX_BODY_BYTES} bytes.`,
      );
    yield chunk;
  }
}

/** The whole body. `inspect` sees each chunk as it comes, and may throw to refuse the rest. */
export async function readBody(upload: Upload, inspect?: (chunk: Buffer) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(upload)) {
    inspect?.(chunk);
    chunks.push(chunk);
  }
  // A body that was not compressed is at hand, and needs no copy.
  return upload.encoding === 'gzip' ? Buffer.concat(chunks) : bytesOf(upload);
}
