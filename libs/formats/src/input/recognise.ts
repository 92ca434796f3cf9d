import type { JsonBudget } from '@trimtab/events';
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
  readonly format: Format;
  readonly records: readonly (InputRecord | Skip)[];
}

/** Parses text into records, and holds them back until one shows which format they are in. */
export class Recogniser {
  readonly #name: string;
  readonly #parser: RecordParser;
  readonly #head: (InputRecord | Skip)[] = [];
  #headLength = 0;
  #format: Format | undefined;

  constructor(name: string, budget?: JsonBudget) {
    this.#name = name;
    this.#parser = new RecordParser(budget);
  }

  write(text: string): Batch | undefined {
    return this.#pass(this.#parser.write(text));
  }

  end(): Batch {
    const batch = this.#pass(this.#parser.end());
    if (!batch) throw unknownFormat(this.#name, this.#head[0]);
    return batch;
  }

  #pass(records: (InputRecord | Skip)[]): Batch | undefined {
    if (this.#format) return { format: this.#format, records };
    for (const [index, record] of records.entries()) {
      if ('value' in record) {
        this.#format = FORMATS.find(({ recognises }) => recognises(record.value));
        if (this.#format)
          return { format: this.#format, records: this.#head.splice(0).concat(records.slice(index)) };
        this.#headLength += record.length;
      }
      const full = this.#head.push(record) >= FILE_LIMITS.recordsToRecognise;
      if (full || this.#headLength > FILE_LIMITS.lengthToRecognise)
        throw unknownFormat(this.#name, this.#head[0]);
    }
    return undefined;
  }
}
