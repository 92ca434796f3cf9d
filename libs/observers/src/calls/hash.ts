// FNV-1a. It can be run backwards, which lets a scan take back a word that turns out to be an id.
export const SEED = 0x811c9dc5 | 0;
export const PRIME = 0x01000193;
export const PRIME_INVERSE = 0x359c449b;

export function hashText(text: string): number {
  let hash = SEED;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), PRIME);
  return hash;
}

/** For text that may be long: two characters a round, rotated so that the upper one reaches every bit. */
export function hashLongText(text: string): number {
  let hash = text.length & 1 ? SEED ^ text.charCodeAt(text.length - 1) : SEED;
  for (let i = 1; i < text.length; i += 2) {
    hash = Math.imul(
      ((hash << 13) | (hash >>> 19)) ^ text.charCodeAt(i - 1) ^ (text.charCodeAt(i) << 16),
      0x9e3779b1,
    );
  }
  return mix(hash, text.length);
}

/** Joins two hashes into one of 30 well-mixed bits, which V8 holds without allocating. */
export function mix(a: number, b: number): number {
  let hash = Math.imul(a ^ (a >>> 15), 0x85ebca6b) ^ b;
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) & 0x3fffffff;
}
