import { nameOf, type ReadOptions } from '@trimtab/formats';
import { plain } from '../output.ts';

const MAX_LISTED = 5;

/** Reads a file, and reports on standard error what was skipped in it or may have been misread. */
export async function* reportingSkips<Item>(
  file: string,
  read: (file: string, options: ReadOptions) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const name = nameOf(file);
  const report = (line: number | undefined, text: string) =>
    console.error(plain(`${name}${line ? `:${line}` : ''}: ${text}`));
  let skipped = 0;
  let lineWarnings = 0;
  yield* read(file, {
    onSkip({ line, reason }) {
      if (++skipped <= MAX_LISTED) report(line, `skipped: ${reason}`);
    },
    onWarning({ line, reason }) {
      if (!line || ++lineWarnings <= MAX_LISTED) report(line, `warning: ${reason}`);
    },
  });
  if (skipped > 0) report(undefined, `${skipped} skipped`);
  if (lineWarnings > MAX_LISTED) report(undefined, `${lineWarnings - MAX_LISTED} more warnings`);
}
