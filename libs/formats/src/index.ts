export type { Skip } from './input/records.ts';
export { type Source, TooLargeError } from './input/text.ts';
export { FILE_LIMITS } from './limits.ts';
export { nameOf, type ReadOptions, readEvents, UnknownFormatError } from './read-events.ts';
