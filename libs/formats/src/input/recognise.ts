import type { JsonBudget, JsonObject } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import type { Format } from '../readers/format.ts';
import { FORMATS } from '../readers/index.ts';
import { EmptyFileError, UnknownFormatError } from './errors.ts';
import { type InputRecord, RecordParser, type Skip } from './records.ts';

function unknownFormat(name: string, first: InputRecord | Skip | undefined): UnknownFormatError {
  if (!first) return new EmptyFileError(`${name} is empty.`);
  const hint = 'reason' in first ? ` (line ${first.line} is ${first.reason})` : '';
  const titles = FORMATS.map(({ title }) => title).join(', ');
  return new UnknownFormatError(`${name} is in no known format${hint}. The formats are: ${titles}.`);
}

export interface Batch {
  readonly name: string;
  readonly format: Format;
  readonly records: readonly (InputRecord | Skip)[];
}

/** Parses text into records, and holds them back until one shows which format they are in. */
export class Recogniser {
  readonly #name: string;
  readonly #parser: RecordParser;
  readonly #head: (InputRecord | Skip)[] = [];
  #headLength = 0;
  #best: Format | undefined;
  #format: Format | undefined;

  constructor(name: string, budget?: JsonBudget) {
    this.#name = name;
    this.#parser = new RecordParser(budget);
  }

  write(text: string): Batch | undefined {
    return this.#pass(this.#parser.write(text));
  }

  end(): Batch {
    return this.#pass(this.#parser.end()) ?? this.#settle([]);
  }

  #pass(records: (InputRecord | Skip)[]): Batch | undefined {
    if (this.#format) return { name: this.#name, format: this.#format, records };
    for (const [index, record] of records.entries()) {
      this.#head.push(record);
      if ('value' in record) {
        this.#headLength += record.length;
        this.#consider(record.value);
      }
      const isFull =
        this.#head.length >= FILE_LIMITS.recordsToRecognise ||
        this.#headLength > FILE_LIMITS.lengthToRecognise;
      if (isFull || (this.#best && !this.#best.family)) return this.#settle(records.slice(index + 1));
    }
    return undefined;
  }

  #consider(value: JsonObject): void {
    const best = this.#best;
    const rivals = best
      ? FORMATS.slice(0, FORMATS.indexOf(best)).filter(({ family }) => family === best.family)
      : FORMATS;
    this.#best = rivals.find(({ recognises }) => recognises(value)) ?? best;
  }

  #settle(rest: (InputRecord | Skip)[]): Batch {
    if (!this.#best) throw unknownFormat(this.#name, this.#head[0]);
    this.#format = this.#best;
    return { name: this.#name, format: this.#format, records: this.#head.splice(0).concat(rest) };
  }
}
