import { isJsonObject, JsonBudget, type JsonLimits, LIMITS } from '@trimtab/events';
import type { App } from './context.ts';
import { HttpError } from './errors.ts';
import { as413 } from './receive/body.ts';

/** The largest trajectory, at two characters a value, fits with room for the fields beside it. */
const MAX_JSON: JsonLimits = {
  containers: LIMITS.documentLength / 2,
  values: LIMITS.documentLength / 2 + 100,
};

/** Validation makes an error object for each bad item of a list, before it looks at the list's length. */
function refuseLongLists(body: unknown): void {
  if (!isJsonObject(body)) return;
  for (const field of Object.keys(body)) {
    const value = body[field];
    if (Array.isArray(value) && value.length > LIMITS.listLength) {
      const message = `${field} has ${value.length} items; the limit is ${LIMITS.listLength}`;
      throw new HttpError(400, 'invalid_request', message, { field });
    }
  }
}

/** Counts a JSON body before Fastify parses it, on every route that does not read its own body. */
export function limitJsonBodies(app: App): void {
  const parse = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, text, done) => {
    try {
      new JsonBudget(MAX_JSON).write(text);
    } catch (error) {
      return done(as413(error as Error));
    }
    parse(request, text, done);
  });
  app.addHook('preValidation', async ({ body }) => {
    if (!Buffer.isBuffer(body)) refuseLongLists(body);
  });
}
