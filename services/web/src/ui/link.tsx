import { useEffect } from 'react';
import {
  createPath,
  type LinkProps,
  type NavigateOptions,
  parsePath,
  // biome-ignore lint/style/noRestrictedImports: wrapped here
  Link as RouterLink,
  // biome-ignore lint/style/noRestrictedImports: wrapped here
  useNavigate as useRouterNavigate,
  useSearchParams,
} from 'react-router';
import { projectInUrl } from '../api/client.ts';

// The project is in the URL and nowhere else, so every move within the app must take it along.

function inProject(url: string, project: string): string {
  if (!project) return url;
  const path = parsePath(url);
  const params = new URLSearchParams(path.search);
  params.set('project', project);
  return createPath({ ...path, search: `?${params}` });
}

export function Link({ to, ...props }: Omit<LinkProps, 'to'> & { to: string }) {
  const [params] = useSearchParams();
  return <RouterLink {...props} to={inProject(to, params.get('project') ?? '')} />;
}

/** Takes the place of the current address. */
export function Redirect({ to }: { to: string }) {
  const navigate = useRouterNavigate();
  useEffect(() => void navigate(inProject(to, projectInUrl()), { replace: true }), [navigate, to]);
  return null;
}

export function useNavigate() {
  const navigate = useRouterNavigate();
  return (url: string, options?: NavigateOptions) => navigate(inProject(url, projectInUrl()), options);
}
