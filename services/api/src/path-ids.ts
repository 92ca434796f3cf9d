import type { App } from './context.ts';

/** Reads the ids `.` and `..` as `pathSegment` writes them. An id that does begin with `@` comes as `%40`. */
export function readDotIds(app: App): void {
  app.addHook('preValidation', (request, _reply, done) => {
    const params = request.params as Record<string, string>;
    if (request.url.includes('/@.'))
      for (const [name, id] of Object.entries(params)) params[name] = id.replace(/^@(?=\.\.?$)/, '');
    done();
  });
}
