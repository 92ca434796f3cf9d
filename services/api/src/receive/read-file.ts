import { type Event, JsonBudget } from '@trimtab/events';
import {
  importable,
  type ReadOptions,
  readEvents,
  type Skip,
  STILL_RUNNING,
  TooLargeError,
  UnknownFormatError,
  type Warning,
} from '@trimtab/formats';
import { HttpError } from '../http-error.ts';
import { bodyChunks, MAX_BODY_BYTES, MAX_BODY_JSON, type Upload } from './body.ts';

const MAX_EVENTS = 200_000;
/** Each costs a thrown error, which takes longer than reading an event. */
const MAX_SKIPS = 50_000;
export const MAX_SKIPS_LISTED = 20;
const USE_THE_COMMAND = 'Nothing was stored. "trimtab import" takes files of any size.';
const MAY_BE_RUNNING = 'the last reply is unfinished; import the file again later, or with growing=false';

/** Reads the whole body before anything is stored, so that a refusal leaves nothing behind. */
export async function readFile(upload: Upload, given: Pick<ReadOptions, 'target' | 'growing'>) {
  const file = {
    format: '',
    events: [] as Event[],
    skipped: 0,
    skips: [] as Skip[],
    warnings: [] as Warning[],
  };
  let warned = 0;
  function onSkip({ line, reason }: Skip): void {
    if (++file.skipped <= MAX_SKIPS_LISTED)
      file.skips.push({ line, reason: reason === STILL_RUNNING ? MAY_BE_RUNNING : reason });
    if (file.skipped > MAX_SKIPS)
      throw new TooLargeError(`More than ${MAX_SKIPS} of the file's lines or records cannot be read.`);
  }
  const options: ReadOptions = {
    ...given,
    name: 'The file',
    maxBytes: MAX_BODY_BYTES,
    maxEvents: MAX_EVENTS,
    budget: new JsonBudget(MAX_BODY_JSON),
    onSkip,
    onWarning(warning) {
      if (warning.line) file.warnings.push(warning);
      else file.warnings.unshift(warning);
      file.warnings.splice(MAX_SKIPS_LISTED);
      if (++warned > MAX_SKIPS)
        throw new TooLargeError(`More than ${MAX_SKIPS} of the file's fields cannot be read.`);
    },
    onFormat(format) {
      file.format = format;
    },
  };
  try {
    for await (const batch of readEvents(bodyChunks(upload), options))
      for (const event of importable(batch, onSkip)) file.events.push(event);
  } catch (error) {
    if (error instanceof TooLargeError)
      throw new HttpError(413, 'too_large', `${error.message} ${USE_THE_COMMAND}`);
    throw error instanceof UnknownFormatError ? new HttpError(400, 'unknown_format', error.message) : error;
  }
  return file;
}
