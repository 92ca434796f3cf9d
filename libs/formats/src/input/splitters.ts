import { FILE_LIMITS } from '../limits.ts';

/** The text of one JSON value. */
export interface Piece {
  /** Undefined when it was longer than the limit. */
  readonly text: string | undefined;
  readonly line: number;
  /** Whether the input ended inside it. */
  readonly last: boolean;
  /** Which top-level list it is an item of, counted from 1. */
  readonly list?: number;
}

export interface Splitter {
  write(text: string): Piece[];
  end(): Piece[];
}

/** Text that spans chunks. Past the limit it is let go, so one endless line cannot fill the memory. */
class Carry {
  #text: string | undefined = '';

  add(text: string): void {
    if (this.#text === undefined) return;
    this.#text = this.#text.length + text.length > FILE_LIMITS.recordLength ? undefined : this.#text + text;
  }

  take(tail: string): string | undefined {
    this.add(tail);
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

/** One value a line. A broken line costs only itself. */
export class LineSplitter implements Splitter {
  readonly #carry = new Carry();
  readonly #newline: string;
  #line = 0;

  constructor(newline: string) {
    this.#newline = newline;
  }

  write(text: string): Piece[] {
    const lines = text.split(this.#newline);
    const rest = lines.pop() as string;
    const pieces: Piece[] = [];
    for (const tail of lines) {
      const whole = this.#carry.take(tail);
      this.#line++;
      if (whole === undefined || whole.trim()) pieces.push({ text: whole, line: this.#line, last: false });
    }
    this.#carry.add(rest);
    return pieces;
  }

  end(): Piece[] {
    return [{ text: this.#carry.take(''), line: this.#line + 1, last: true }];
  }
}

/** Objects that span lines, one after another or in lists. A list comes item by item, so it need not fit. */
export class ObjectSplitter implements Splitter {
  readonly #carry = new Carry();
  #line = 1;
  #startLine = 1;
  #braces = 0;
  #brackets = 0;
  #lists = 0;
  #inString = false;
  #escaped = false;

  write(text: string): Piece[] {
    const pieces: Piece[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (char === '\n') {
        this.#line++;
        // No JSON string holds a raw newline, so a stray quote spoils no more than its line.
        this.#inString = this.#escaped = false;
      } else if (this.#escaped) this.#escaped = false;
      else if (char === '"') this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = char === '\\';
      else if (char === '{') {
        if (this.#braces++ > 0) continue;
        start = at;
        this.#startLine = this.#line;
      } else if (this.#braces > 0) {
        if (char === '}' && --this.#braces === 0) pieces.push(this.#piece(text.slice(start, at + 1), false));
      } else if (char === '[') {
        if (this.#brackets++ === 0) this.#lists++;
      } else if (char === ']' && this.#brackets > 0) this.#brackets--;
    }
    if (this.#braces > 0) this.#carry.add(text.slice(start));
    return pieces;
  }

  end(): Piece[] {
    return this.#braces > 0 ? [this.#piece('', true)] : [];
  }

  #piece(tail: string, last: boolean): Piece {
    const list = this.#brackets > 0 ? this.#lists : undefined;
    return { text: this.#carry.take(tail), line: this.#startLine, last, list };
  }
}
