import { nameOf, type ReadOptions } from '@trimtab/formats';
import { plain } from '../output.ts';

const MAX_LISTED = 5;

/** Reads a file, and reports on standard error what was skipped in it. */
export async function* reportingSkips<Item>(
  file: string,
  read: (file: string, options: ReadOptions) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const name = nameOf(file);
  let skipped = 0;
  yield* read(file, {
    onSkip({ line, reason }) {
      skipped++;
      if (skipped <= MAX_LISTED) console.error(plain(`${name}${line ? `:${line}` : ''}: skipped: ${reason}`));
    },
  });
  if (skipped > 0) console.error(plain(`${name}: ${skipped} skipped`));
}
