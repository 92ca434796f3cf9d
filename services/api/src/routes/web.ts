import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { Routes } from '../context.ts';
import { HttpError } from '../errors.ts';

/** The app's own URLs, as in services/web/src/app.tsx. Each gets the same page, so that a reload works. */
const PAGES = [
  '/',
  '/overview',
  '/errors',
  '/sessions',
  '/sessions/*',
  '/workflows',
  '/workflows/*',
  '/search',
  '/trajectories/*',
  '/compare',
  '/report',
  '/connect',
];

const API_PATH = /^\/(?:v1|trajectory-api|assets)(?:[/?]|$)/;

// Agents' text is hostile until proven otherwise: nothing inline runs, and no string can become markup.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

const HEADERS = {
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

// The page holds no data, and must load before it can ask for a key.
const OPTIONS = { config: { role: 'public' }, schema: { hide: true } } as const;

export const webRoutes: Routes = async (app, { webRoot }) => {
  if (!existsSync(join(webRoot, 'index.html'))) {
    app.get('/', OPTIONS, () => {
      throw new HttpError(404, 'not_found', 'This build has no web app. `pnpm build` makes it.');
    });
    return;
  }
  await app.register(fastifyStatic, { root: webRoot, serve: false, preCompressed: true });
  app.addHook('onRequest', async (_request, reply) => void reply.headers(HEADERS));

  for (const page of PAGES) {
    app.get(page, OPTIONS, (_request, reply) =>
      reply.header('cache-control', 'no-cache').sendFile('index.html', { cacheControl: false }),
    );
  }
  // A person who mistypes an address gets the app, which says so. A program gets JSON.
  app.get('/*', OPTIONS, ({ headers, url }, reply) =>
    headers.accept?.includes('text/html') && !API_PATH.test(url)
      ? reply
          .code(404)
          .header('cache-control', 'no-store')
          .type('text/html; charset=utf-8')
          .send(createReadStream(join(webRoot, 'index.html')))
      : reply.callNotFound(),
  );
  // An asset's name holds a hash of its content.
  app.get<{ Params: { name: string } }>('/assets/:name', OPTIONS, ({ params }, reply) =>
    /^\w[\w.-]*$/.test(params.name)
      ? reply.sendFile(`assets/${params.name}`, { maxAge: '1y', immutable: true })
      : reply.callNotFound(),
  );
};
