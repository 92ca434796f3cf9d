import type { Event } from '@trimtab/events';
import { EmptyFileError } from '../input/errors.ts';
import { type Batch, Recogniser } from '../input/recognise.ts';
import type { Skip } from '../input/records.ts';
import { readTextSync, type Source } from '../input/text.ts';
import { EventsToLines } from '../jsonl-log/from-events.ts';
import { parseLine, type TrajectoryEvent } from '../jsonl-log/line.ts';
import { EventDecoder, type ReadOptions, readBatches } from '../read-events.ts';
import { jsonlLog } from '../readers/jsonl-log.ts';

/** A JSONL log is taken as it stands, so that no limit on events can change its summary. */
class LineDecoder {
  readonly #options: ReadOptions;
  readonly #events: EventDecoder;
  readonly #converter = new EventsToLines();

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#events = new EventDecoder(options);
  }

  write(batch: Batch): TrajectoryEvent[] {
    if (batch.format !== jsonlLog) return this.#convert(this.#events.write(batch));
    return batch.records.flatMap((record) => {
      const line = 'reason' in record ? record.reason : parseLine(record.value);
      if (typeof line !== 'string') return line;
      this.#options.onSkip?.({ line: record.line, reason: line });
      return [];
    });
  }

  end(): TrajectoryEvent[] {
    return this.#convert(this.#events.end());
  }

  #convert(events: readonly Event[]): TrajectoryEvent[] {
    return events.flatMap((event) => this.#converter.add(event));
  }
}

/** A file of any known format as lines of the JSONL log, in batches. */
export async function* readLines(
  source: Source,
  options: ReadOptions = {},
): AsyncGenerator<TrajectoryEvent[]> {
  const decoder = new LineDecoder(options);
  for await (const batch of readBatches(source, options)) yield decoder.write(batch);
  yield decoder.end();
}

function loadBatches(path: string, onDamage: (reason: string) => void): Batch[] {
  const recogniser = new Recogniser(path);
  try {
    return [
      ...[...readTextSync(path, onDamage)].flatMap((text) => recogniser.write(text) ?? []),
      recogniser.end(),
    ];
  } catch (error) {
    // A logger that has logged nothing yet leaves an empty file.
    if (error instanceof EmptyFileError) return [];
    throw error;
  }
}

/** A whole file, read at once, as lines of the JSONL log and as events. */
export function loadFile(path: string): { lines: TrajectoryEvent[]; skipped: Skip[]; events(): Event[] } {
  const skipped: Skip[] = [];
  const batches = loadBatches(path, (reason) => skipped.push({ reason }));
  const decode = <Item>(decoder: { write(batch: Batch): Item[]; end(): Item[] }) =>
    batches.flatMap((batch) => decoder.write(batch)).concat(decoder.end());
  const lines = decode(new LineDecoder({ onSkip: (skip) => skipped.push(skip) }));
  return { lines, skipped, events: () => decode(new EventDecoder({})) };
}
