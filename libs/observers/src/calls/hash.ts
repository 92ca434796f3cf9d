// FNV-1a. It can be run backwards, which lets a scan take back a word that turns out to be an id.
export const SEED = 0x811c9dc5 | 0;
export const PRIME = 0x01000193;
export const PRIME_INVERSE = 0x359c449b;

export function hashText(text: string, seed = SEED): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), PRIME);
  return hash;
}

/** Joins two hashes into one of 30 well-mixed bits, which V8 holds without allocating. */
export function mix(a: number, b: number): number {
  let hash = Math.imul(a ^ (a >>> 15), 0x85ebca6b) ^ b;
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) & 0x3fffffff;
}
