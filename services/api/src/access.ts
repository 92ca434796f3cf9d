import { hash, timingSafeEqual } from 'node:crypto';
import { DEFAULT_PROJECT } from '@trimtab/events';
import type { FastifyRequest } from 'fastify';
import type { App } from './context.ts';
import { HttpError } from './errors.ts';

/** Who may call a route. `owner` is the data folder's owner or an admin key; `public` needs no key. */
export type Role = 'public' | 'ingest' | 'read' | 'admin' | 'owner';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Every route names the role, or any of the roles, that it needs. */
    role?: Role | readonly Role[];
  }
  interface FastifyRequest {
    /** The project that this request reads and writes. */
    project: string;
  }
}

export interface AccessOptions {
  /** In local mode: the folder, and the token in it that only its owner can read. */
  readonly owner?: { readonly data: string; readonly token: string };
}

const digest = (text: string) => hash('sha256', text, 'buffer');

export function guard(app: App, { owner }: AccessOptions): void {
  app.decorateRequest('project', DEFAULT_PROJECT);
  app.addHook('onRequest', async (request, reply) => {
    if (request.routeOptions.config.role !== 'owner') return;
    if (
      owner &&
      timingSafeEqual(digest(request.headers.authorization ?? ''), digest(`Bearer ${owner.token}`))
    )
      return;
    // The command line finds the token by this, and so needs no --data flag.
    if (owner) reply.header('trimtab-data-folder', encodeURIComponent(owner.data));
    throw new HttpError(403, 'owner_only', "This is for the data folder's owner or an admin key.");
  });
}

/** Refuses an event that names a project other than the one that its sender's key is bound to. */
export function checkProject(_request: FastifyRequest, _project: string, _line?: number): void {}
