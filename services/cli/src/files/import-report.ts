import { plain } from '../output.ts';
import type { ImportJob } from './import-job.ts';
import { counted } from './skip-counts.ts';

const MAX_LISTED = 5;

/** What `--json` prints. */
export function reportOf({
  files,
  formats,
  importer,
  target,
  skippedFiles,
  skippedRecords,
  warnings,
}: ImportJob) {
  const { sessions, events, ...outcomes } = importer.summary();
  return {
    files,
    formats,
    sessions: sessions.length,
    events,
    ...(target.knowsSessions && outcomes),
    hooked_sessions: target.hooked.size || undefined,
    skipped_files: skippedFiles.list,
    skipped_records: skippedRecords.list,
    warnings: warnings.list,
  };
}

const number = (count: number) => count.toLocaleString('en-US');

function listed(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? `, and ${number(items.length - MAX_LISTED)} more` : '';
  return items.slice(0, MAX_LISTED).join(', ') + more;
}

/** For standard output. */
export function describeImport(job: ImportJob): string {
  const { sessions, new_events, existing_events, erased_events, erased_sessions, renamed_sessions } =
    job.importer.summary();
  const kinds = Object.entries(job.formats)
    .map(([format, count]) => `${count} in ${format} format`)
    .join(', ');
  const kept = counted(sessions.length - erased_sessions.length, 'session');
  const lines = [
    `Imported ${counted(new_events + existing_events, 'event')} of ${kept} from ${counted(job.files, 'file')}${kinds && ` (${kinds})`}.`,
  ];
  if (job.target.knowsSessions)
    lines.push(`${number(new_events)} new, ${number(existing_events)} already there.`);
  const { copied_events } = job.importer.summary();
  if (copied_events) lines.push(`${number(copied_events)} of those are history that another session holds.`);
  if (erased_events > 0)
    lines.push(
      `Left out ${counted(erased_events, 'event')} of ${counted(erased_sessions.length, 'erased session')}: ${listed(erased_sessions)}.`,
    );
  const renamed = renamed_sessions.map(({ session_id }) => session_id);
  if (renamed.length > 0)
    lines.push(
      `Kept ${counted(renamed.length, 'run')} apart from another with the same id: ${listed(renamed)}.`,
    );
  return plain(lines.join('\n'));
}

/** For standard error. */
export function describeProblems({ target, skippedFiles, skippedRecords, warnings }: ImportJob): string[] {
  const lines = [
    ...skippedFiles.describe('file'),
    ...skippedRecords.describe('record'),
    ...warnings.list.map(
      ({ reason, count, first }) =>
        `Warning: ${reason} (${count > 1 ? `${count} times, first: ` : ''}${first})`,
    ),
  ];
  if (target.hooked.size > 0)
    lines.unshift(
      `A hook had recorded ${counted(target.hooked.size, 'session')}. Only the prompts, answers, calls and tokens that it missed were added.`,
    );
  if (!target.knowsSessions)
    lines.push(
      'Warning: the server is too old to say what it has, so a run may have joined another with the same id.',
    );
  return lines.map(plain);
}
