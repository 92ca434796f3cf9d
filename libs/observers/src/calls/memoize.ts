const MAX_ENTRIES = 2048;
const MAX_KEY_LENGTH = 128;

/**
 * Caches a pure function of a short name. Tools and their arguments have few names, which come up constantly.
 * The fold imports no third-party module, so this stands in for lru-cache: the oldest entry gives way.
 */
export function memoize<T extends string | boolean>(compute: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    if (name.length > MAX_KEY_LENGTH) return compute(name.slice(0, MAX_KEY_LENGTH));
    let value = known.get(name);
    if (value !== undefined) return value;
    value = compute(name);
    if (known.size >= MAX_ENTRIES) known.delete(known.keys().next().value as string);
    known.set(name, value);
    return value;
  };
}
