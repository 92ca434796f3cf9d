/** What one event may hold. Lengths are in UTF-16 code units. */
export const LIMITS = {
  /** A longer id is refused, since cutting it could merge two sessions. */
  idLength: 256,
  /** A longer name, model or status is cut. */
  nameLength: 1024,
  /** Longer text is cut in the middle, and so is the JSON text of longer `params`. */
  textLength: 262_144,
  /** Longer `attributes` are refused. */
  attributesLength: 262_144,
  /** A longer trajectory document is refused. */
  documentLength: 2_000_000,
  /** A session with more labels, or with a longer name for one, is refused. A longer value is cut. */
  labels: { count: 32, nameLength: 64, valueLength: 256 },
  jsonDepth: 64,
  listLength: 8192,
  /** The encoded event, and so the largest record on a topic. */
  eventBytes: 8_000_000,
} as const;

/** Keeps the head and tail of over-long text, with a marker between. The result is at most `maxLength` long. */
export function cutText(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const marker = (count: number) => `\n[... ${count} characters cut ...]\n`;
  const half = Math.max(0, Math.floor((maxLength - marker(text.length).length) / 2));
  const cut = text.slice(0, half) + marker(text.length - 2 * half) + text.slice(text.length - half);
  return cut.toWellFormed();
}
