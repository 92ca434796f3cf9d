import { DEFAULT_PROJECT, UsageError } from '@trimtab/events';
import {
  EmptyFileError,
  fileProblem,
  Importer,
  importable,
  readEvents,
  type Skip,
  UnknownFormatError,
} from '@trimtab/formats';
import { connect, ServerError } from '../client.ts';
import type { ServerFlags } from '../options.ts';
import type { FoundFile } from './find.ts';
import { ServerTarget } from './import-target.ts';
import { counted, SkipCounts } from './skip-counts.ts';
import { Uploader } from './upload.ts';

const PROGRESS_MS = process.stderr.isTTY ? 100 : 10_000;

/** Reads some files, and sends the server what it lacks of them. */
export class ImportJob {
  readonly target: ServerTarget;
  readonly importer: Importer;
  readonly formats: Record<string, number> = {};
  readonly skippedFiles = new SkipCounts();
  readonly skippedRecords = new SkipCounts();
  readonly warnings = new SkipCounts();
  /** Why files could not be read: each that was named, and the first of the others. */
  readonly failures: { file: FoundFile; error: UsageError }[] = [];
  files = 0;
  readonly #flags: ServerFlags;
  readonly #uploader: Uploader;
  #events = 0;
  #shownAt = performance.now();

  constructor(flags: ServerFlags) {
    const client = connect(flags);
    this.#flags = flags;
    this.#uploader = new Uploader(client);
    this.target = new ServerTarget(client, this.#uploader);
    this.importer = new Importer({
      readOutlines: (request) => this.target.readOutlines(request),
      findCallHolders: this.target.findCallHolders,
      // An event that names no project goes to that of the request.
      projectFor: flags.project || flags.key ? () => DEFAULT_PROJECT : undefined,
    });
  }

  async run(files: readonly FoundFile[]): Promise<void> {
    await this.target.sendSpool(this.#flags);
    try {
      for (const [index, file] of files.entries()) {
        const error = await this.#read(file, `${index + 1} of ${files.length}`);
        if (error && (file.named || this.failures.length === 0)) this.failures.push({ file, error });
        this.importer.endFile();
      }
      await this.#uploader.add(await this.importer.finish());
      await this.#uploader.finish();
    } finally {
      if (process.stderr.isTTY) process.stderr.write('\r\u001b[K');
    }
  }

  /** Gives the error when the file could not be read. */
  async #read({ name, open }: FoundFile, progress: string): Promise<UsageError | undefined> {
    const placeOf = (line: number | undefined) => (line ? `${name}:${line}` : name);
    const onSkip = ({ line, reason }: Skip) => this.skippedRecords.add(reason, placeOf(line));
    let format = '';
    const onFormat = (found: string) => {
      format = found;
      this.formats[format] = (this.formats[format] ?? 0) + 1;
    };
    try {
      const { source, growing } = await open();
      for await (const batch of readEvents(source, {
        name,
        growing,
        target: this.target,
        onSkip,
        onWarning: ({ line, reason }) => this.warnings.add(reason, placeOf(line)),
        onFormat,
      })) {
        const events = importable(batch, onSkip);
        this.#events += events.length;
        await this.#uploader.add(await this.importer.add(events, format));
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
    const text = `Importing file ${progress}: ${counted(this.#events, 'event')} so far`;
    process.stderr.write(process.stderr.isTTY ? `\r${text}\u001b[K` : `${text}\n`);
  }
}
