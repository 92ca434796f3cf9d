import { type Event, UsageError } from '@trimtab/events';
import { type InputRecord, RecordParser, type Skip } from './input/records.ts';
import { readText, type Source } from './input/text.ts';
import { FILE_LIMITS } from './limits.ts';
import { Output } from './output.ts';
import type { Format, Reader } from './readers/format.ts';
import { FORMATS } from './readers/index.ts';

export interface ReadOptions {
  /** What messages call the source. Default: its path. */
  readonly name?: string;
  /** Most bytes after decompression; more is a TooLargeError. Default: no limit. */
  readonly maxBytes?: number;
  onSkip?(skip: Skip): void;
}

/** The input is empty, or in none of the formats. */
export class UnknownFormatError extends UsageError {}

export function nameOf(source: Source): string {
  if (typeof source !== 'string') return 'the input';
  return source === '-' ? 'standard input' : source;
}

function unknownFormat(name: string, head: readonly (InputRecord | Skip)[]): UnknownFormatError {
  const [first] = head;
  if (!first) return new UnknownFormatError(`${name} is empty.`);
  const hint = 'reason' in first ? ` (${first.line ? `line ${first.line} is ` : ''}${first.reason})` : '';
  const titles = FORMATS.map(({ title }) => title).join(', ');
  return new UnknownFormatError(`${name} is in no known format${hint}. The formats are: ${titles}.`);
}

/** The records of a source with its format, which the first record that only one format has decides. */
export async function* readRecords(
  source: Source,
  options: ReadOptions,
): AsyncGenerator<{ format: Format; records: (InputRecord | Skip)[] }> {
  const { name = nameOf(source), maxBytes } = options;
  async function* parse() {
    const parser = new RecordParser();
    const damage: Skip[] = [];
    const onDamage = (reason: string) => damage.push({ reason });
    for await (const text of readText(source, { name, maxBytes, onDamage })) yield parser.write(text);
    yield [...damage, ...parser.end()];
  }

  let format: Format | undefined;
  let head: (InputRecord | Skip)[] = [];
  let length = 0;
  for await (const records of parse()) {
    if (format) {
      yield { format, records };
      continue;
    }
    for (const [index, record] of records.entries()) {
      if (head.length + index >= FILE_LIMITS.recordsToRecognise || length > FILE_LIMITS.lengthToRecognise)
        throw unknownFormat(name, head.concat(records));
      if ('reason' in record) continue;
      length += record.length;
      format = FORMATS.find(({ recognises }) => recognises(record.value));
      if (format) break;
    }
    head = head.concat(records);
    if (format) yield { format, records: head.splice(0) };
  }
  if (!format) throw unknownFormat(name, head);
}

/**
 * The events of a file in any known format, in batches. What cannot be read goes to `onSkip`.
 * Throws UsageError when the file cannot be opened or is in no known format.
 */
export async function* readEvents(source: Source, options: ReadOptions = {}): AsyncGenerator<Event[]> {
  const onSkip = (skip: Skip) => options.onSkip?.(skip);
  const output = new Output(onSkip);
  let reader: Reader | undefined;
  for await (const { format, records } of readRecords(source, options)) {
    reader ??= format.open(output);
    for (const record of records) {
      output.line = record.line;
      if ('reason' in record) onSkip(record);
      else reader.read(record);
    }
    const events = output.take();
    if (events.length > 0) yield events;
  }
  output.line = undefined;
  reader?.end?.();
  const events = output.take();
  if (events.length > 0) yield events;
}
