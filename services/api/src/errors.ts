import { InvalidDataError, OutageError } from '@trimtab/events';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { hasZodFastifySchemaValidationErrors } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { HttpError } from './http-error.ts';

export { HttpError };

export const errorSchema = z
  .object({
    error: z.string().describe('A stable code, such as invalid_event or not_found.'),
    message: z.string().describe('The cause, for a person to read.'),
    line: z.number().int().optional().describe('The line or array position at fault, from 1.'),
    field: z.string().optional().describe('The field or parameter at fault.'),
  })
  .meta({ id: 'Error' });

/** Spread into a route's `response`. */
export const errorResponses = { '4xx': errorSchema, '5xx': errorSchema };

const RETRY_AFTER_SECONDS = 1;

export function notFound(what: string, id: string): HttpError {
  return new HttpError(404, 'not_found', `There is no ${what} ${JSON.stringify(id)}.`);
}

function asHttpError(error: FastifyError, request: FastifyRequest): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof OutageError)
    return new HttpError(503, 'unavailable', `${error.store} is unavailable. Try again shortly.`);
  if (error instanceof InvalidDataError)
    return new HttpError(400, 'invalid_request', error.message, { field: error.field || undefined });
  if (hasZodFastifySchemaValidationErrors(error)) {
    const [issue] = error.validation;
    const field = issue?.instancePath.slice(1).replaceAll('/', '.') || undefined;
    return new HttpError(400, 'invalid_request', `${field ?? error.validationContext}: ${issue?.message}`, {
      field,
    });
  }
  if (error.statusCode === 413) {
    return new HttpError(
      413,
      'too_large',
      `The body is over the limit of ${request.routeOptions.bodyLimit} bytes.`,
    );
  }
  if (error.statusCode && error.statusCode < 500)
    return new HttpError(error.statusCode, 'invalid_request', error.message);
  return new HttpError(500, 'internal', "Trimtab failed to answer. The server's log has the cause.");
}

export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { status, body } = asHttpError(error, request);
  if (status === 503) {
    reply.header('retry-after', RETRY_AFTER_SECONDS);
    request.log.warn({ route: request.routeOptions.url }, error.message);
  } else if (status === 500)
    request.log.error({ err: error, route: request.routeOptions.url }, 'a request failed');
  reply.code(status).type('application/json').send(body);
}
