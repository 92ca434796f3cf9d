import { hashText, PRIME, SEED } from './hash.ts';

// Finds the parts of a result that differ on every call without telling the agent anything.
// It works on UTF-8 bytes, and relies on a 0 after the last one.

export const DIGIT = 1;
const LETTER = 2;
const HEX = 4;
const UPPER = 8;
export const ALPHANUMERIC = DIGIT | LETTER;

export const CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const char = String.fromCharCode(byte);
  if (/\d/.test(char)) return DIGIT | HEX;
  if (!/[a-z]/i.test(char)) return 0;
  return LETTER | (/[a-f]/i.test(char) ? HEX : 0) | (/[A-Z]/.test(char) ? UPPER : 0);
});

const [SPACE, QUOTE, HASH, PLUS, COMMA, DASH, DOT, COLON, EQUALS, BACKSLASH, UNDERSCORE] =
  Buffer.from(' "#+,-.:=\\_');
const [APOSTROPHE, ZERO, LETTER_H, LETTER_M, LETTER_T, LETTER_X] = Buffer.from("'0hmTx");

const ONE = 49;
const SIX = 54;

const hashes = (words: string) =>
  new Set(words.split(' ').map((word) => hashText(Buffer.from(word).toString('latin1')) >> 2));

const TIME_UNITS = hashes(
  'ns us µs μs ms msec millis milliseconds s sec secs second seconds min mins minute minutes sek sekunden secondes segundos 秒 毫秒 ミリ秒 초 мс с сек',
);
/** The last word of a name whose number is a clock, a counter of attempts or a throwaway id. */
const VOLATILE_NAMES = hashes(
  'pid ppid tid process thread duration elapsed took latency uptime time timestamp ts at ms millis seconds secs nonce attempt attempts retry seed',
);
/** What an id belongs to when it names the call itself, and not something that the call found. */
const VOLATILE_OWNERS = hashes(
  'request req trace span correlation message msg call run execution invocation process chunk',
);
const ID = hashText('id') >> 2;

const classAt = (bytes: Uint8Array, i: number) => CLASSES[bytes[i] as number] as number;

export function skip(bytes: Uint8Array, from: number, kind: number): number {
  let i = from;
  while (classAt(bytes, i) & kind) i++;
  return i;
}

function lowerHash(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let i = start; i < end; i++) {
    hash = Math.imul(hash ^ ((bytes[i] as number) | (classAt(bytes, i) & UPPER ? 32 : 0)), PRIME);
  }
  return hash >> 2;
}

/** Where the id that begins with the word from `start` to `end` stops, or 0 if it is no id. */
export function idEnd(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 7) return 0;
  if (end - start === 8 && isUuid(bytes, start)) return start + 36;
  if (bytes[start] === ZERO && bytes[start + 1] === LETTER_X) return end - start > 9 ? end : 0;
  let switches = 0;
  let all = classAt(bytes, start);
  for (let i = start + 1; i < end; i++) {
    all &= classAt(bytes, i);
    switches += (classAt(bytes, i) ^ classAt(bytes, i - 1)) & DIGIT;
  }
  if (all & HEX) return switches > 0 && !isDigest(bytes, start) ? end : 0;
  return switches >= 3 || (switches > 0 && end - start >= 20) ? end : 0;
}

const DIGEST_NAMES = hashes('sha256 sha1 sha512 md5 checksum digest');

/** A digest stands for content, as in what the SDKs record of a screenshot's bytes. */
function isDigest(bytes: Uint8Array, valueStart: number): boolean {
  let end = valueStart;
  while (end > 0 && valueStart - end < 4 && isJoiner(bytes[end - 1])) end--;
  let start = end;
  while (start > 0 && end - start < 9 && classAt(bytes, start - 1) & ALPHANUMERIC) start--;
  return DIGEST_NAMES.has(lowerHash(bytes, start, end));
}

export function isUuid(bytes: Uint8Array, start: number): boolean {
  for (let i = 0; i < 36; i++) {
    const isDash = i === 8 || i === 13 || i === 18 || i === 23;
    if (isDash ? bytes[start + i] !== DASH : !(classAt(bytes, start + i) & HEX)) return false;
  }
  return true;
}

/** The same for a time, a duration, or a number whose name gives it away. */
export function measureEnd(bytes: Uint8Array, start: number, end: number): number {
  if (classAt(bytes, start) & DIGIT) {
    const digitsEnd = skip(bytes, start, DIGIT);
    if (isUnixTime(bytes, start, digitsEnd)) return fractionEnd(bytes, digitsEnd);
    const stop = timeEnd(bytes, start, digitsEnd) || durationEnd(bytes, digitsEnd);
    if (stop) return stop;
  }
  return hasVolatileName(bytes, start) ? fractionEnd(bytes, end) : 0;
}

/** Seconds or milliseconds since 1970, from 2023 to 2033. */
function isUnixTime(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    (end - start === 10 || end - start === 13) && bytes[start] === ONE && (bytes[start + 1] as number) > SIX
  );
}

function fractionEnd(bytes: Uint8Array, at: number): number {
  const hasFraction = (bytes[at] === DOT || bytes[at] === COMMA) && classAt(bytes, at + 1) & DIGIT;
  return hasFraction ? skip(bytes, at + 1, DIGIT) : at;
}

const isPair = (bytes: Uint8Array, at: number, separator: number | undefined) =>
  bytes[at] === separator && skip(bytes, at + 1, DIGIT) === at + 3;

/** 12:30:05.123, alone or after a date. A bare date, or hours and minutes, is more often content. */
function timeEnd(bytes: Uint8Array, start: number, digitsEnd: number): number {
  let at = digitsEnd;
  if (at - start === 4 && isPair(bytes, at, DASH) && isPair(bytes, at + 3, DASH)) {
    if (!isPair(bytes, at + 6, LETTER_T) && !isPair(bytes, at + 6, SPACE)) return 0;
    at += 9;
  } else if (at - start > 2) return 0;
  if (!isPair(bytes, at, COLON) || !isPair(bytes, at + 3, COLON)) return 0;
  at = fractionEnd(bytes, at + 6);
  return isPair(bytes, at, PLUS) && isPair(bytes, at + 3, COLON) ? at + 6 : at;
}

/** 573ms, 0.84 s, 1m30s, 2m 5s. */
function durationEnd(bytes: Uint8Array, digitsEnd: number): number {
  let at = digitsEnd;
  for (let part = 0; part < 2 && (bytes[at] === LETTER_H || bytes[at] === LETTER_M); part++) {
    const next = bytes[at + 1] === SPACE ? at + 2 : at + 1;
    if (classAt(bytes, next) & DIGIT) at = skip(bytes, next, DIGIT);
  }
  at = fractionEnd(bytes, at);
  const unitStart = bytes[at] === SPACE ? at + 1 : at;
  let unitEnd = unitStart;
  while (unitEnd - unitStart < 13) {
    const byte = bytes[unitEnd] as number;
    // A character of three bytes is of a script without spaces, where any of them may end the unit.
    if (byte >= 0xe0 && byte < 0xf0) {
      unitEnd += 3;
      if (TIME_UNITS.has(lowerHash(bytes, unitStart, unitEnd))) return unitEnd;
    } else if (byte > 127 || classAt(bytes, unitEnd) & LETTER) unitEnd++;
    else break;
  }
  return unitEnd > unitStart && TIME_UNITS.has(lowerHash(bytes, unitStart, unitEnd)) ? unitEnd : 0;
}

/** Looks back from a value to its name: `pid=20473`, `"took": 12`, `"requestId": "req-81"`. */
function hasVolatileName(bytes: Uint8Array, valueStart: number): boolean {
  let at = valueStart;
  if (at > 1 && (bytes[at - 1] === DASH || bytes[at - 1] === UNDERSCORE)) at = wordStart(bytes, at - 1);
  const limit = Math.max(0, at - 6);
  while (at > limit && isJoiner(bytes[at - 1])) at--;
  const start = wordStart(bytes, at);
  if (start === at) return false;
  const name = lowerHash(bytes, start, at);
  // "at" and "process" before a bare number are prose about content: "at 5", "process 20 rows".
  if (name !== ID)
    return VOLATILE_NAMES.has(name) && (bytes[at] !== SPACE || isVolatileInProse(bytes, valueStart, name));
  const ownerEnd = start > 0 && !(classAt(bytes, start - 1) & LETTER) ? start - 1 : start;
  return VOLATILE_OWNERS.has(lowerHash(bytes, wordStart(bytes, ownerEnd), ownerEnd));
}

const COUNTED_IN_PROSE = hashes('pid attempt retry seed');
const PROCESS = hashText('process') >> 2;

function isVolatileInProse(bytes: Uint8Array, start: number, name: number): boolean {
  return COUNTED_IN_PROSE.has(name) || (name === PROCESS && skip(bytes, start, DIGIT) - start > 3);
}

function isJoiner(byte: number | undefined): boolean {
  return (
    byte === SPACE ||
    byte === COLON ||
    byte === EQUALS ||
    byte === QUOTE ||
    byte === APOSTROPHE ||
    byte === BACKSLASH ||
    byte === HASH
  );
}

/** The start of the word, or of the last part of a camelCase one, that ends at `end`. */
function wordStart(bytes: Uint8Array, end: number): number {
  let at = end;
  while (at > 0 && end - at < 13 && classAt(bytes, at - 1) & LETTER) {
    at--;
    if (at < end - 1 && classAt(bytes, at) & UPPER && !(classAt(bytes, at + 1) & UPPER)) break;
  }
  return at;
}
