import { useQuery } from '@tanstack/react-query';
import { requestJson } from './client.ts';

/** It names no project, so that a key of another one learns its own instead of being refused. */
export function useProjects() {
  return useQuery({
    queryKey: ['projects'],
    queryFn: ({ signal }) => requestJson<'getProjects'>('/v1/projects', { query: { project: '' }, signal }),
  });
}

export function useIsAdmin(): boolean {
  const roles = useProjects().data?.key_roles;
  return roles === null || roles?.includes('admin') === true;
}
