import { UsageError } from './errors.ts';

/** The input is larger than its reader was told to take. */
export class TooLargeError extends UsageError {}

export interface JsonLimits {
  /** Objects and lists. Each takes about 60 bytes once parsed, for as few as 2 bytes of text. */
  readonly containers: number;
  /** Items of lists and fields of objects, at any depth. */
  readonly values: number;
}

// V8 hashes a longer string by its length alone, so keys of one length are all compared with each other.
const LONG_KEY_LENGTH = 16_000;
const MAX_LONG_KEYS = 100;

const QUOTE = 34;
const COLON = 58;
const COMMA = 44;
const BACKSLASH = 92;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/**
 * Counts what parsing some JSON text would build, without building it, and throws TooLargeError at a limit.
 * It does not check the syntax: a parser stops at the first fault, and up to there the count is right.
 */
export class JsonBudget {
  readonly #limits: JsonLimits;
  #containers = 0;
  #values = 0;
  #longKeys = 0;
  #records = 0;
  #depth = 0;
  #inList = false;
  #inString = false;
  #escaped = false;
  /** Of the latest string. */
  #length = 0;

  constructor(limits: JsonLimits) {
    this.#limits = limits;
  }

  /** The items of a top-level list so far, or else the top-level objects. */
  get records(): number {
    return this.#records;
  }

  /** Counts the next piece of a text. */
  write(text: string): void {
    for (let at = this.#inString ? this.#skipString(text, 0) : 0; at < text.length; ) {
      const code = text.charCodeAt(at++);
      if (code === QUOTE) {
        this.#length = 0;
        at = this.#skipString(text, at);
      } else if (code === COLON) {
        if (this.#length > LONG_KEY_LENGTH) this.#longKeys++;
        this.#length = 0;
      } else if (code === COMMA) {
        this.#values++;
        if (this.#depth === 1 && this.#inList) this.#records++;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) this.#open(code === OPEN_LIST);
      else if (code === CLOSE_OBJECT || code === CLOSE_LIST) this.#depth--;
    }
    this.#check();
  }

  /** Counts a text of its own, whatever the one before it left open. */
  spend(text: string): void {
    this.#depth = 0;
    this.#length = 0;
    this.#inString = false;
    this.#escaped = false;
    this.write(text);
  }

  /** Counts the JSON text that the strings of a parsed value hold, for a reader that may parse those too. */
  spendOnStrings(root: unknown): void {
    // A loop, since JSON.parse takes nesting that recursion has no stack for.
    for (const pending = [root]; pending.length > 0; ) {
      const value = pending.pop();
      if (typeof value === 'string') {
        if (/^\s*[[{]/.test(value)) this.spend(value);
      } else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
        for (const part of Object.values(value)) pending.push(part);
      }
    }
  }

  #open(isList: boolean): void {
    this.#containers++;
    this.#values++;
    if (this.#depth++ > 0) return;
    this.#inList = isList;
    this.#records++;
  }

  /** Gives the position after the closing quote, or the end of this piece. */
  #skipString(text: string, from: number): number {
    this.#inString = true;
    if (text === '') return 0;
    for (let start = this.#escaped ? from + 1 : from; ; ) {
      const quote = text.indexOf('"', start);
      const end = quote < 0 ? text.length : quote;
      let slashes = end;
      while (slashes > start && text.charCodeAt(slashes - 1) === BACKSLASH) slashes--;
      this.#escaped = (end - slashes) % 2 === 1;
      this.#inString = quote < 0 || this.#escaped;
      if (quote < 0 || !this.#escaped) {
        this.#length += end - from;
        return quote < 0 ? end : quote + 1;
      }
      start = quote + 1;
    }
  }

  #check(): void {
    const { containers, values } = this.#limits;
    if (this.#containers > containers)
      throw new TooLargeError(`The JSON is over the limit of ${containers} objects and lists.`);
    if (this.#values > values) throw new TooLargeError(`The JSON is over the limit of ${values} values.`);
    if (this.#longKeys > MAX_LONG_KEYS)
      throw new TooLargeError(
        `The JSON is over the limit of ${MAX_LONG_KEYS} keys longer than ${LONG_KEY_LENGTH} characters.`,
      );
  }
}
