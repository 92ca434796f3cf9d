import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { type Assessment, UsageError } from '@trimtab/events';
import {
  Page,
  readLines,
  Summariser,
  type TrajectoryEvent,
  type TrajectorySummary,
  Tree,
} from '@trimtab/formats';
import type { Command } from 'commander';
import { connect, ServerError } from '../client.ts';
import { type ServerFlags, settingsOf } from '../options.ts';
import { plain, print } from '../output.ts';
import { download } from './download.ts';
import { eventsOf, linesOf } from './read.ts';
import { safeJson, write, writeFileAt } from './write.ts';

export interface ViewFlags extends ServerFlags {
  readonly json?: boolean;
  readonly html?: string;
  readonly session?: string;
}

/** Such a name is a file's even when there is none, so that a slip of the hand is reported as one. */
const FILE_NAME = /\.(?:jsonl?|ndjson|traj|gz)$|^\.{0,2}[/\\]/i;

type Lines = AsyncIterable<TrajectoryEvent[]>;

const printSummary = (summary: TrajectorySummary) => print(safeJson(JSON.stringify(summary, undefined, 2)));

export async function summarise(lines: Lines): Promise<TrajectorySummary> {
  const summariser = new Summariser();
  for await (const batch of lines) summariser.add(batch);
  return summariser.summary();
}

/** The tree's head states how the run ended, so its body waits in a file, whatever its size. */
async function printTree(lines: Lines): Promise<void> {
  const path = join(tmpdir(), `trimtab-${randomUUID()}`);
  const spool = await open(path, 'wx+', 0o600);
  // It stays readable while it is open, and nothing is left behind however the process ends.
  await rm(path);
  try {
    const summariser = new Summariser();
    const tree = new Tree();
    for await (const batch of lines) {
      summariser.add(batch);
      await spool.appendFile(plain(tree.body(batch)));
    }
    const summary = summariser.summary();
    await write(plain(tree.head(summary)));
    for await (const chunk of spool.createReadStream({ start: 0, autoClose: false })) await write(chunk);
    await print(tree.foot(summary));
  } finally {
    await spool.close();
  }
}

async function* warnIfSeveralRuns(lines: Lines): Lines {
  let first: string | undefined;
  let other: string | undefined;
  for await (const batch of lines) {
    first ??= batch[0]?.run_id;
    other ??= batch.find((line) => line.run_id !== first)?.run_id;
    yield batch;
  }
  if (other !== undefined)
    console.error(
      plain(`The file holds several runs (${first}, ${other}, ...), shown as one. --session picks one.`),
    );
}

async function writePage(file: string, flags: ViewFlags & { html: string }, command: Command): Promise<void> {
  const [{ foldOf }, { createOfflineFold }] = await Promise.all([
    import('@trimtab/server/fold'),
    import('../offline-fold.ts'),
  ]);
  const fold = createOfflineFold(await foldOf(await settingsOf(command)));
  const page = new Page();
  const assessments: Assessment[][] = [];
  for await (const events of eventsOf(file, flags.session)) {
    assessments.push(events.flatMap(fold.step));
    page.add(events);
  }
  await writeFileAt(flags.html, [page.html(assessments.flat())]);
  if (flags.json) await printSummary(page.summary());
}

async function fetchSession(
  target: string,
  flags: ViewFlags,
  format: string,
): Promise<AsyncIterable<string>> {
  try {
    return await download(connect(flags), target, format);
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    throw new UsageError(`There is no file ${target}, so it was taken for a session. ${error.message}`);
  }
}

async function* storedLines(target: string, flags: ViewFlags): Lines {
  const text = await fetchSession(target, flags, 'events');
  yield* readLines(Readable.from(text, { objectMode: false }), { name: `session ${target}` });
}

export async function view(target: string, flags: ViewFlags, command: Command): Promise<void> {
  const isFile = target === '-' || FILE_NAME.test(target) || existsSync(target);
  const { html, json } = flags;
  if (html !== undefined) {
    if (isFile) await writePage(target, { ...flags, html }, command);
    else await writeFileAt(html, await fetchSession(target, flags, 'html'));
    console.error(plain(`Wrote ${html}`));
    if (isFile || !json) return;
  }
  const lines = isFile ? warnIfSeveralRuns(linesOf(target, flags.session)) : storedLines(target, flags);
  await (json ? printSummary(await summarise(lines)) : printTree(lines));
}
