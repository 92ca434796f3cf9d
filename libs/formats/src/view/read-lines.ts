import type { Event } from '@trimtab/events';
import { Coverage } from '../input/coverage.ts';
import { EmptyFileError } from '../input/errors.ts';
import { type Batch, Recogniser } from '../input/recognise.ts';
import type { Skip, Warning } from '../input/records.ts';
import { readTextSync, type Source } from '../input/text.ts';
import { EventsToLines } from '../jsonl-log/from-events.ts';
import { LINE_TYPES, parseLine, type TrajectoryEvent } from '../jsonl-log/line.ts';
import { EventDecoder, type ReadOptions, readBatches } from '../read-events.ts';
import { jsonlLog } from '../readers/jsonl-log.ts';
import { SHAPES } from '../readers/shapes.ts';

/** A JSONL log is taken as it stands, so that no limit on events can change its summary. */
class LineDecoder {
  readonly #options: ReadOptions;
  readonly #events: EventDecoder;
  readonly #converter = new EventsToLines();
  /** Of a JSONL log. */
  #coverage: Coverage | undefined;

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#events = new EventDecoder(options);
  }

  write(batch: Batch): TrajectoryEvent[] {
    if (batch.format !== jsonlLog) return this.#convert(this.#events.write(batch));
    const coverage = this.#coverage ?? new Coverage();
    this.#coverage = coverage;
    return batch.records.flatMap((record) => {
      if ('value' in record)
        SHAPES[jsonlLog.name]?.(record.value, '', (reason) =>
          this.#options.onWarning?.({ line: record.line, reason }),
        );
      const line = 'reason' in record ? record.reason : parseLine(record.value);
      if (typeof line === 'string') {
        this.#options.onSkip?.({ line: record.line, reason: line });
        return [];
      }
      coverage.addEvent({ type: LINE_TYPES[line.event_type][0] });
      return line;
    });
  }

  end(): TrajectoryEvent[] {
    const reason = this.#coverage?.doubt(jsonlLog.title);
    if (reason) this.#options.onWarning?.({ reason });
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
export function loadFile(path: string): {
  lines: TrajectoryEvent[];
  skipped: Skip[];
  warnings: Warning[];
  events(): Event[];
} {
  const skipped: Skip[] = [];
  const warnings: Warning[] = [];
  const batches = loadBatches(path, (reason) => skipped.push({ reason }));
  const decode = <Item>(decoder: { write(batch: Batch): Item[]; end(): Item[] }) =>
    batches.flatMap((batch) => decoder.write(batch)).concat(decoder.end());
  const lines = decode(
    new LineDecoder({ onSkip: (skip) => skipped.push(skip), onWarning: (warning) => warnings.push(warning) }),
  );
  return { lines, skipped, warnings, events: () => decode(new EventDecoder({})) };
}
