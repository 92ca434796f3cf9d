import { DEFAULT_PROJECT } from '@trimtab/events';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ApiKey, digestOf, holds, type Role } from './access/keys.ts';
import { isLocalCaller, refuseForeignPages } from './access/loopback.ts';
import { checkProject, takeChosenProject } from './access/project.ts';
import type { AccessOptions, App } from './context.ts';
import { HttpError } from './errors.ts';

export type { Role };
export { checkProject };

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Every route names the role, or any of the roles, that it needs. */
    role?: Role | readonly Role[];
  }
  interface FastifyRequest {
    /** The project that this request reads and writes. */
    project: string;
    /** True for an API key, which reaches no other project. The owner, and anyone on a server without keys, can. */
    boundToProject: boolean;
    /** False when `project` is only the default: neither the request nor its key names one. */
    namesProject: boolean;
    keyRoles: ApiKey['roles'] | undefined;
  }
}

export const rolesOf = (role: Role | readonly Role[]): readonly Role[] =>
  typeof role === 'string' ? [role] : role;

function unauthorized(reply: FastifyReply, error: string, message: string): HttpError {
  reply.header('www-authenticate', 'Bearer realm="trimtab"');
  return new HttpError(401, error, message);
}

function wrongRole(key: ApiKey, needed: readonly Role[]): HttpError {
  const enough = [...new Set([...needed.filter((role) => role !== 'owner'), 'admin'])];
  const message = `This needs a key with the role ${enough.join(' or ')}, and this key has ${key.roles.join(' and ')}.`;
  return new HttpError(403, 'wrong_role', message);
}

/** Checks every request before its body is read, and settles its project. */
export function guard(app: App, { keys = [], owner }: AccessOptions): void {
  const keysByDigest = new Map(keys.map((key) => [key.sha256, key]));
  const ownerDigest = owner && digestOf(owner.token);

  /** The caller's key, or undefined for a caller who may choose any project. */
  function admit(request: FastifyRequest, reply: FastifyReply, needed: readonly Role[]): ApiKey | undefined {
    const secret = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    const digest = secret && digestOf(secret);
    if (digest && digest === ownerDigest) return undefined;
    if (keys.length === 0 && needed.some((role) => role !== 'owner')) return undefined;
    const key = digest && keysByDigest.get(digest);
    if (key && holds(key, needed)) return key;
    if (key) throw wrongRole(key, needed);

    // The command line finds the owner's token by this, and so needs no --data flag.
    if (owner && isLocalCaller(request)) reply.header('trimtab-data-folder', encodeURIComponent(owner.data));
    if (keys.length === 0) {
      const who = owner ? "the data folder's owner or an admin key" : 'an admin key';
      throw new HttpError(403, 'owner_only', `This is for ${who}. "trimtab keys new" makes a key.`);
    }
    throw secret
      ? unauthorized(reply, 'unknown_key', 'This server does not know that API key.')
      : unauthorized(
          reply,
          'missing_key',
          'This server needs an API key, as "Authorization: Bearer KEY". Commands take it from --key or TRIMTAB_API_KEY.',
        );
  }

  app.decorateRequest('project', DEFAULT_PROJECT);
  app.decorateRequest('boundToProject', false);
  app.decorateRequest('namesProject', false);
  app.decorateRequest('keyRoles', undefined);
  app.addHook('onRoute', ({ method, url, config }) => {
    if (rolesOf(config?.role ?? []).length === 0)
      throw new Error(`The route ${method} ${url} names no role.`);
  });
  app.addHook('onRequest', async (request, reply) => {
    if (keys.length === 0) refuseForeignPages(request);
    // Only the answer for an unknown route has no role.
    const needed = rolesOf(request.routeOptions.config.role ?? 'public');
    if (needed.includes('public')) return;
    const key = admit(request, reply, needed);
    const chosen = takeChosenProject(request);
    request.boundToProject = key !== undefined;
    request.namesProject = key !== undefined || chosen !== undefined;
    request.keyRoles = key?.roles;
    request.project = key?.project ?? chosen ?? DEFAULT_PROJECT;
    checkProject(request, chosen ?? request.project);
  });
}
