const MAX_ENTRIES = 2048;
const MAX_KEY_LENGTH = 128;

/** Caches a pure function of a short name. Tools and their arguments have few names, which come up constantly. */
export function remembering<T extends string | boolean>(compute: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    let value = known.get(name);
    if (value !== undefined) return value;
    value = compute(name.slice(0, MAX_KEY_LENGTH));
    if (known.size >= MAX_ENTRIES) known.clear();
    if (name.length <= MAX_KEY_LENGTH) known.set(name, value);
    return value;
  };
}
