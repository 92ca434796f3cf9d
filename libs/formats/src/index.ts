export type { FindCallHolders } from './import/copies.ts';
export { importable } from './import/importable.ts';
export { Importer } from './import/importer.ts';
export { type Outline, outlineOf } from './import/outline.ts';
export type { OutlineRequest, ReadOutlines } from './import/outline-cache.ts';
export {
  EmptyFileError,
  fileProblem,
  TooLargeError,
  UnknownFormatError,
  unreadable,
} from './input/errors.ts';
export type { Skip, Warning } from './input/records.ts';
export type { Source } from './input/text.ts';
export { EventsToLines } from './jsonl-log/from-events.ts';
export {
  lineToJson,
  parseLine,
  TRAJECTORY_EVENT_TYPES,
  type TrajectoryEvent,
  type TrajectoryEventType,
} from './jsonl-log/line.ts';
export { LinesToEvents } from './jsonl-log/to-events.ts';
export { FILE_LIMITS } from './limits.ts';
export { Output } from './output.ts';
export { nameOf, type ReadOptions, readEvents } from './read-events.ts';
export { STILL_RUNNING } from './readers/transcript.ts';
export type { ImportTarget } from './stored-sessions.ts';
export { Page } from './view/page.ts';
export { loadFile, readLines } from './view/read-lines.ts';
export {
  compareSummaries,
  Summariser,
  type TrajectoryComparison,
  type TrajectorySummary,
} from './view/summary.ts';
export { head, Tree } from './view/tree.ts';
export { OUTPUT_FORMATS, type OutputFormat, writeEvents } from './writers/index.ts';
