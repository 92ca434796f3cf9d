import { messageOf, UsageError } from '@trimtab/events';

export { TooLargeError } from '@trimtab/events';

/** The input is in none of the formats. */
export class UnknownFormatError extends UsageError {}

export class EmptyFileError extends UnknownFormatError {}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

export function unreadable(name: string, error: unknown): UsageError {
  return new UsageError(`Cannot read ${name}: ${fileProblem(error)}.`, { cause: error });
}
