import { isJsonObject, type JsonBudget, type JsonObject, messageOf } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import { LineSplitter, ObjectSplitter, type Piece, type Splitter } from './splitters.ts';

/** A part of the input that was passed over. */
export interface Skip {
  readonly line?: number;
  readonly reason: string;
}

/** A part of the input that was read with a loss, or a reason to doubt the whole reading. */
export type Warning = Skip;

/** One JSON object of the input: a line, an item of a top-level list, or the whole document. */
export interface InputRecord {
  readonly value: JsonObject;
  readonly line: number;
  readonly length: number;
  /** Which top-level list it is an item of, counted from 1. */
  readonly list?: number;
  /** It held a NaN or an Infinity, which is now null. */
  readonly hadNonFinite?: boolean;
}

const HEAD_LENGTH = 64 * 1024;
// A string need not close, or the search would start again at each quote in it.
const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*"?)|-?Infinity|NaN/g;

/** Gives undefined for what is not JSON. Python's NaN and Infinity are read as null. */
export function parseJson(text: string, onNonFinite?: () => void): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (!/[:,[] ?(?:NaN|-?Infinity)\s*[,\]}]/.test(text)) return undefined;
  }
  onNonFinite?.();
  try {
    return JSON.parse(text.replace(STRING_OR_NON_FINITE, (_, string?: string) => string ?? 'null'));
  } catch {
    return undefined;
  }
}

/** Decides from the head of the text whether values keep to a line each. Undefined asks for more text. */
function splitterFor(head: string, whole: boolean): Splitter | undefined {
  if (/^\s*\[\s*[[{\]]/.test(head)) return new ObjectSplitter();
  const newline = /\r[^\n]/.test(head) && !head.includes('\n') ? '\r' : '\n';
  const lines = head.split(newline);
  if (!whole) lines.pop();
  const [first = '', ...others] = lines.filter((line) => line.trim());
  const isRecord = (line: string) => /^\uFEFF?\{/.test(line) && parseJson(line.trim()) !== undefined;
  if (isRecord(first.trim())) return new LineSplitter(newline);
  if (!whole && head.length < HEAD_LENGTH) return undefined;
  const spansLines = /^\s*\{/.test(first) && !others.some(isRecord);
  return spansLines || /^\s*\{\s*\r[^\n]/.test(head) ? new ObjectSplitter() : new LineSplitter(newline);
}

/** In a value that spans lines, how many come before the one that is wrong, where the parser says. */
function linesBeforeFault(text: string): number {
  try {
    if (text.includes('\n')) JSON.parse(text);
    return 0;
  } catch (error) {
    return text.slice(0, Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0)).split('\n').length - 1;
  }
}

function toRecord(
  { text, line, last, list }: Piece,
  budget: JsonBudget | undefined,
): InputRecord | Skip | undefined {
  if (text === undefined) return { line, reason: `longer than ${FILE_LIMITS.recordLength} characters` };
  // This also drops the byte-order marks that joined files leave at the start of a line.
  const trimmed = text.trim();
  if (!trimmed) return undefined;
  budget?.spend(trimmed);
  let hadNonFinite: true | undefined;
  const value = parseJson(trimmed.endsWith('},') ? trimmed.slice(0, -1) : trimmed, () => {
    hadNonFinite = true;
  });
  budget?.spendOnStrings(value);
  if (isJsonObject(value)) return { value, line, length: text.length, list, hadNonFinite };
  if (value !== undefined) return { line, reason: 'not a JSON object' };
  if (last && trimmed[0] === '{') return { line, reason: 'cut off before its end' };
  return { line: line + linesBeforeFault(trimmed), reason: 'not valid JSON' };
}

/** Turns text, written in chunks of any size, into records and skips in the order of the input. */
export class RecordParser {
  readonly #budget: JsonBudget | undefined;
  #head = '';
  #splitter: Splitter | undefined;

  constructor(budget?: JsonBudget) {
    this.#budget = budget;
  }

  write(text: string): (InputRecord | Skip)[] {
    return this.#split(text, false).flatMap((piece) => toRecord(piece, this.#budget) ?? []);
  }

  end(): (InputRecord | Skip)[] {
    const pieces = this.#split('', true).concat(this.#splitter?.end() ?? []);
    return pieces.flatMap((piece) => toRecord(piece, this.#budget) ?? []);
  }

  #split(text: string, whole: boolean): Piece[] {
    if (this.#splitter) return this.#splitter.write(text);
    this.#head += text;
    this.#splitter = splitterFor(this.#head, whole);
    return this.#splitter?.write(this.#head) ?? [];
  }
}
