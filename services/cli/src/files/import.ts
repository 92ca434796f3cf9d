import { sessionKey, UsageError } from '@trimtab/events';
import {
  EmptyFileError,
  fileProblem,
  importable,
  readEvents,
  type Skip,
  UnknownFormatError,
} from '@trimtab/formats';
import { type Client, connect, ServerError } from '../client.ts';
import type { ServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';
import { type FoundFile, findFiles } from './find.ts';
import { ServerTarget } from './import-target.ts';
import { Uploader } from './upload.ts';
import { safeJson } from './write.ts';

const MAX_REASONS = 20;
const PROGRESS_MS = process.stderr.isTTY ? 100 : 10_000;

/** Counts by reason, with the first place where each came up. */
class SkipCounts {
  readonly list: { reason: string; count: number; first: string }[] = [];

  add(reason: string, location: string): void {
    const known = this.list.find((entry) => entry.reason === reason);
    if (known) known.count++;
    else if (this.list.length < MAX_REASONS || reason === 'other reasons')
      this.list.push({ reason, count: 1, first: location });
    else this.add('other reasons', location);
  }

  describe(noun: string): string[] {
    return this.list.map(
      ({ reason, count, first }) =>
        `Skipped ${counted(count, noun)}: ${reason} (${count > 1 ? 'first: ' : ''}${first})`,
    );
  }
}

const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

class Import {
  readonly uploader: Uploader;
  readonly target: ServerTarget;
  readonly formats: Record<string, number> = {};
  readonly sessions = new Set<string>();
  readonly skippedFiles = new SkipCounts();
  readonly skippedRecords = new SkipCounts();
  readonly warnings = new SkipCounts();
  files = 0;
  events = 0;
  #shownAt = performance.now();

  constructor(client: Client) {
    this.uploader = new Uploader(client);
    this.target = new ServerTarget(client, this.uploader);
  }

  /** Gives the error when the file could not be read. */
  async read({ name, open }: FoundFile, progress: string): Promise<UsageError | undefined> {
    const onSkip = ({ line, reason }: Skip) =>
      this.skippedRecords.add(reason, line ? `${name}:${line}` : name);
    const onFormat = (format: string) => {
      this.formats[format] = (this.formats[format] ?? 0) + 1;
    };
    try {
      const { source, growing } = await open();
      for await (const batch of readEvents(source, {
        name,
        growing,
        target: this.target,
        onSkip,
        onWarning: ({ line, reason }) => this.warnings.add(reason, line ? `${name}:${line}` : name),
        onFormat,
      })) {
        const events = importable(batch, onSkip);
        for (const event of events) this.sessions.add(sessionKey(event));
        this.events += events.length;
        await this.uploader.add(events);
        this.#showProgress(progress);
      }
      this.files++;
      return undefined;
    } catch (error) {
      if (!(error instanceof UsageError) || error instanceof ServerError) throw error;
      const unknown = error instanceof EmptyFileError ? 'empty' : 'in no known format';
      this.skippedFiles.add(
        error instanceof UnknownFormatError ? unknown : fileProblem(error.cause ?? error),
        name,
      );
      return error;
    }
  }

  #showProgress(progress: string): void {
    if (performance.now() - this.#shownAt < PROGRESS_MS) return;
    this.#shownAt = performance.now();
    const text = `Importing file ${progress}: ${counted(this.events, 'event')} so far`;
    process.stderr.write(process.stderr.isTTY ? `\r${text}\u001b[K` : `${text}\n`);
  }
}

export async function importFiles(
  paths: readonly string[],
  flags: ServerFlags & { json?: boolean },
): Promise<void> {
  const job = new Import(connect(flags));
  const found = await findFiles(paths);
  await job.target.sendSpool(flags);
  const failures: { file: FoundFile; error: UsageError }[] = [];
  try {
    for (const [index, file] of found.entries()) {
      const error = await job.read(file, `${index + 1} of ${found.length}`);
      if (error && (file.named || failures.length === 0)) failures.push({ file, error });
    }
    await job.uploader.finish();
  } finally {
    if (process.stderr.isTTY) process.stderr.write('\r\u001b[K');
  }

  const { files, formats, events, skippedFiles, skippedRecords } = job;
  const sessions = job.sessions.size;
  const kinds = Object.entries(formats)
    .map(([format, count]) => `${count} in ${format} format`)
    .join(', ');
  const report = {
    files,
    formats,
    sessions,
    events,
    hooked_sessions: job.target.hooked.size || undefined,
    skipped_files: skippedFiles.list,
    skipped_records: skippedRecords.list,
    warnings: job.warnings.list,
  };
  await print(
    flags.json
      ? safeJson(JSON.stringify(report))
      : `Imported ${counted(events, 'event')} of ${counted(sessions, 'session')} from ${counted(files, 'file')}${kinds && ` (${kinds})`}.`,
  );
  if (report.hooked_sessions)
    console.error(
      `A hook had recorded ${counted(report.hooked_sessions, 'session')}. Only the prompts, answers, calls and tokens that it missed were added.`,
    );
  for (const line of [...skippedFiles.describe('file'), ...skippedRecords.describe('record')])
    console.error(plain(line));
  for (const { reason, count, first } of job.warnings.list)
    console.error(plain(`Warning: ${reason} (${count > 1 ? `${count} times, first: ` : ''}${first})`));

  // A folder may hold other things. A file that was named, or an import that read nothing, is a failure.
  const faults = failures.filter(({ file }) => file.named || files === 0).map(({ error }) => error.message);
  if (found.length === 0) faults.push(`There are no files in ${paths.join(', ')}.`);
  for (const fault of faults) console.error(`trimtab: ${plain(fault)}`);
  if (faults.length > 0) process.exitCode = 1;
}
