import type { Event, JsonBudget } from '@trimtab/events';
import { type Batch, Recogniser } from './input/recognise.ts';
import type { Skip, Warning } from './input/records.ts';
import { readText, type Source } from './input/text.ts';
import { Output } from './output.ts';
import type { Format, Reader } from './readers/format.ts';
import { SHAPES } from './readers/shapes.ts';
import { type ImportTarget, StoredSessions } from './stored-sessions.ts';

export interface ReadOptions {
  /** What messages call the source. Default: its path. */
  readonly name?: string;
  /** Most bytes after decompression; more is a TooLargeError. Default: no limit. */
  readonly maxBytes?: number;
  /** Most events; more is a TooLargeError. Default: no limit. */
  readonly maxEvents?: number;
  /** Counts each record before it is parsed; more than it allows is a TooLargeError. Default: no limit. */
  readonly budget?: JsonBudget;
  /** The file is still being written: a model reply that is unfinished at its end is left for a later reading. */
  readonly growing?: boolean;
  /** Where the events will be stored. They are then fitted to what a hook or an earlier import has put there. */
  readonly target?: ImportTarget;
  onSkip?(skip: Skip): void;
  /** Called for a field that was left out, and at the end if the file may have been misread. */
  onWarning?(warning: Warning): void;
  /** Called once, with the name of the format. */
  onFormat?(name: string): void;
}

export function nameOf(source: Source): string {
  if (typeof source !== 'string') return 'the input';
  return source === '-' ? 'standard input' : source;
}

export async function* readBatches(source: Source, options: ReadOptions): AsyncGenerator<Batch> {
  const { name = nameOf(source), maxBytes } = options;
  const recogniser = new Recogniser(name, options.budget);
  // Damage is told at the end, so that a file in no known format is reported as that alone.
  const damage: Skip[] = [];
  const onDamage = (reason: string) => damage.push({ reason });
  for await (const text of readText(source, { name, maxBytes, onDamage })) {
    const batch = recogniser.write(text);
    if (batch) yield batch;
  }
  yield recogniser.end();
  for (const skip of damage) options.onSkip?.(skip);
}

/** Runs the reader of a file's format over its records. */
export class EventDecoder {
  readonly #options: ReadOptions;
  readonly #output: Output;
  #format: Format | undefined;
  #reader: Reader | undefined;

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#output = new Output((skip) => options.onSkip?.(skip), options.growing, options.maxEvents);
    this.#output.onWarning = (warning) => options.onWarning?.(warning);
  }

  get fileIds(): WeakMap<Event, string> {
    return this.#output.fileIds;
  }

  write({ name, format, records }: Batch): Event[] {
    if (!this.#reader) this.#options.onFormat?.(format.name);
    this.#format = format;
    this.#reader ??= format.open(this.#output, name);
    for (const record of records) {
      this.#output.line = record.line;
      this.#output.coverage.addRecords();
      if ('reason' in record) this.#output.skip(record.reason);
      else {
        if (record.hadNonFinite)
          this.#output.warn('a number must be finite, not NaN or Infinity; it was left out');
        SHAPES[format.name]?.(record.value, '', (reason) => this.#output.warn(reason));
        this.#reader.read(record);
      }
    }
    return this.#output.take();
  }

  end(): Event[] {
    this.#output.line = undefined;
    this.#reader?.end?.();
    const doubt = this.#format && this.#output.coverage.doubt(this.#format.title);
    if (doubt) this.#output.warn(doubt);
    return this.#output.take();
  }
}

/**
 * The events of a file in any known format, in batches. What cannot be read goes to `onSkip`.
 * Throws UsageError when the file cannot be opened or is in no known format.
 */
export async function* readEvents(source: Source, options: ReadOptions = {}): AsyncGenerator<Event[]> {
  const decoder = new EventDecoder(options);
  let stored: StoredSessions | undefined;
  const fitted = (events: Event[]) => stored?.fit(events, decoder.fileIds) ?? events;
  for await (const batch of readBatches(source, options)) {
    if (options.target && batch.format.hasHook) stored ??= new StoredSessions(options.target);
    const events = await fitted(decoder.write(batch));
    if (events.length > 0) yield events;
  }
  const events = await fitted(decoder.end());
  if (events.length > 0) yield events;
}
