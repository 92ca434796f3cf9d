// The hook loads this before an agent's every step, so it imports nothing.

/** A short name for any text that is safe as a file's name: two 32-bit FNV-style hashes, as node:crypto is slow to load. */
export function digest(source: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < source.length; i++) {
    a = Math.imul(a ^ source.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ source.charCodeAt(i), 0x85ebca6b) ^ (b >>> 15);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

const MAX_KEY_LENGTH = 200;

/** Some gateways put a whole signature into a call's id, which then would not fit into one of ours. */
export const shortKey = (key: string) => (key.length > MAX_KEY_LENGTH ? digest(key) : key);

/**
 * The event ids that a hook and the reader of the agent's file both give, so that a session which comes both ways
 * counts once. Each key is the agent's own id for the thing. Stored sessions hold these ids, so they never change.
 */
export const HOOK_IDS = {
  /** Only a hook gives this one. It tells an import that a hook has recorded the session. */
  start: 'start',
  prompt: (turn: string, text: string) => `prompt:${shortKey(turn)}:${digest(text)}`,
  answer: (turn: string, text: string) => `answer:${shortKey(turn)}:${digest(text.trim())}`,
  turnEnd: (turn: string) => `stop:${shortKey(turn)}`,
  modelCall: (reply: string) => `reply:${shortKey(reply)}`,
  toolCall: (call: string) => `call:${shortKey(call)}`,
} as const;

/** A digest in letters, for an attachment. Observers take a hexadecimal id for noise, and see no difference between two. */
export const inLetters = (hex: string) =>
  hex.replace(/./g, (digit) => (Number.parseInt(digit, 16) + 16).toString(32));
