import type { ServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';
import { findFiles, type Root } from './find.ts';
import { ImportJob } from './import-job.ts';
import { describeImport, describeProblems, reportOf } from './import-report.ts';
import { safeJson } from './write.ts';

export interface ImportFlags extends ServerFlags {
  readonly json?: boolean;
}

export const printImport = (job: ImportJob, { json }: ImportFlags): Promise<void> =>
  print(json ? safeJson(JSON.stringify(reportOf(job))) : describeImport(job));

export async function importFiles(roots: readonly Root[], flags: ImportFlags): Promise<void> {
  const job = new ImportJob(flags);
  const found = await findFiles(roots);
  await job.run(found);
  await printImport(job, flags);
  for (const line of describeProblems(job)) console.error(line);

  // A folder may hold other things. A file that was named, or an import that read nothing, is a failure.
  const faults = job.failures
    .filter(({ file }) => file.named || job.files === 0)
    .map(({ error }) => error.message);
  if (found.length === 0) faults.push(`There are no files in ${roots.map(({ path }) => path).join(', ')}.`);
  for (const fault of faults) console.error(`trimtab: ${plain(fault)}`);
  if (faults.length > 0) process.exitCode = 1;
}
