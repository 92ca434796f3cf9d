import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import { ApiError, apiKey } from './client.ts';

const MAX_RETRIES = 2;
const listeners = new Set<() => void>();
let keyNeeded = false;

function setKeyNeeded(needed: boolean): void {
  keyNeeded = needed;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Whether the server has refused us for want of a key. */
export const useKeyNeeded = () => useSyncExternalStore(subscribe, () => keyNeeded);

export function noteRefusal(error: unknown): void {
  // A slow refusal of the key before says nothing of this one.
  if (error instanceof ApiError && error.status === 401 && error.key === apiKey.get()) setKeyNeeded(true);
}

export const cache = new QueryClient({
  queryCache: new QueryCache({ onError: noteRefusal }),
  mutationCache: new MutationCache({ onError: noteRefusal }),
  defaultOptions: {
    // The server is often on this very machine, so being offline is no reason to wait.
    mutations: { networkMode: 'always' },
    queries: {
      networkMode: 'always',
      refetchOnWindowFocus: false,
      retry: (failures, error) =>
        failures < MAX_RETRIES && error instanceof ApiError && (error.status === 0 || error.status === 503),
      retryDelay: 500,
    },
  },
});

/** Another key may be another project's, so nothing that was read stays. */
export function switchKey(key: string): void {
  // Clearing the cache under views that are already loading would leave them loading for good.
  if (key === apiKey.get() && !keyNeeded) return;
  apiKey.set(key);
  cache.clear();
  setKeyNeeded(!key);
}
