import { LIMITS } from '@trimtab/events';
import type { FastifyRequest } from 'fastify';
import { HttpError } from '../http-error.ts';

export const PROJECT_HEADER = 'trimtab-project';

function refuse(problem: string): never {
  throw new HttpError(400, 'invalid_request', `project ${problem}.`, { field: 'project' });
}

function fromHeader(header: unknown): string | undefined {
  try {
    return header ? decodeURIComponent(String(header)) : undefined;
  } catch {
    return refuse(`must be percent-encoded in the ${PROJECT_HEADER} header`);
  }
}

/** The project that `?project=` or the header names. The parameter is taken out, as no route declares it. */
export function takeChosenProject(request: FastifyRequest): string | undefined {
  const query = request.query as { project?: unknown };
  const chosen = query.project || fromHeader(request.headers[PROJECT_HEADER]);
  if (query.project !== undefined) delete query.project;
  if (chosen === undefined) return undefined;
  if (typeof chosen !== 'string') refuse('is given more than once');
  if (chosen.length > LIMITS.idLength) refuse(`is over the limit of ${LIMITS.idLength} characters`);
  return chosen;
}

/** Refuses a project other than the one that the caller's key is bound to. `line` is that of an event. */
export function checkProject(
  request: Pick<FastifyRequest, 'project' | 'boundToProject'>,
  project: string,
  line?: number,
): void {
  if (!request.boundToProject || project === request.project) return;
  const problem = `This key is for the project ${JSON.stringify(request.project)}, not ${JSON.stringify(project)}.`;
  const message = line === undefined ? problem : `Line ${line}: ${problem} Nothing was stored.`;
  throw new HttpError(403, 'wrong_project', message, { line, field: 'project' });
}
