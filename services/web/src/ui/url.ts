import { useLocation, useSearchParams } from 'react-router';
import { type Query, queryString, segment } from '../api/client.ts';

const inPath = (id: string) => id && segment(id);

export const sessionUrl = (id: string, call?: number) =>
  `/sessions/${inPath(id)}${call ? `?call=${call}` : ''}`;
/** The session list, with its filters. */
export const sessionsUrl = (filters: Query = {}) => `/sessions${queryString(filters)}`;
export const errorsUrl = (filters: Query = {}) => `/errors${queryString(filters)}`;
export const workflowUrl = (slug: string) => `/workflows/${inPath(slug)}`;
export const trajectoryUrl = (id: string) => `/trajectories/${inPath(id)}`;
export const compareUrl = (a: string, b = '') => `/compare?${new URLSearchParams(b ? { a, b } : { a })}`;

/** What follows the path's first segment. The router's own parameters cannot tell "/" from "%2F" in an id. */
export function usePathId(): string {
  return decodeURIComponent(useLocation().pathname.replace(/^\/[^/]*\/(@(?=\.\.?$))?/, ''));
}

/** A view's settings live in its query string, so that a link shows the same thing. Empty means unset. */
export function useSettings() {
  const [params, setParams] = useSearchParams();
  function change(changes: Readonly<Record<string, string | readonly string[]>>, { replace = false } = {}) {
    // The router's copy lags behind a change made a moment ago.
    const next = new URLSearchParams(location.search);
    // A page's cursor belongs to the settings that it was made under.
    for (const [name, values] of Object.entries({ cursor: '', ...changes })) {
      next.delete(name);
      for (const value of [values].flat().filter(Boolean)) next.append(name, value);
    }
    // At once, or a control that shows the setting would flick back until the router's next render.
    setParams(next, { replace, preventScrollReset: true, flushSync: true });
  }
  return {
    setting: (name: string) => params.get(name) ?? '',
    repeated: (name: string) => params.getAll(name),
    change,
  };
}
