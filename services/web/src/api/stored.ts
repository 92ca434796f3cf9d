import { useSyncExternalStore } from 'react';

/** A value that components follow, kept in the browser's storage where that is allowed. */
export function stored(name: string, storage: () => Storage) {
  const key = `trimtab.v1.${name}`;
  const listeners = new Set<() => void>();
  let value = '';
  try {
    value = storage().getItem(key) ?? '';
  } catch {
    // With storage blocked, the value lasts as long as the page.
  }

  function subscribe(listener: () => void) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  return {
    get: () => value,
    useValue: () => useSyncExternalStore(subscribe, () => value),
    set(next: string): void {
      value = next;
      try {
        if (next) storage().setItem(key, next);
        else storage().removeItem(key);
      } catch {
        // As above.
      }
      for (const listener of listeners) listener();
    },
  };
}
