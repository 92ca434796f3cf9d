import { type AssessmentJson, assessmentToJson } from '@trimtab/events';
import type { Command } from 'commander';
import { settingsOf } from '../options.ts';
import { describeAssessment, print } from '../output.ts';

export function observeCommand(program: Command): void {
  program
    .command('observe')
    .description('show the assessments that the runs in these files would have been given; needs no server')
    .argument('<file...>', 'files in any known format, or - for standard input')
    .option('--json', 'print one assessment a line')
    .action(async (files: string[], { json }: { json?: boolean }, command: Command) => {
      const [{ eventsOf }, { safeJson }, { foldOf }, { createOfflineFold }] = await Promise.all([
        import('../files/read.ts'),
        import('../files/write.ts'),
        import('@trimtab/server/fold'),
        import('../offline-fold.ts'),
      ]);
      const fold = createOfflineFold(await foldOf(await settingsOf(command)));
      const show = json
        ? (assessment: AssessmentJson) => safeJson(JSON.stringify(assessment))
        : describeAssessment;
      let count = 0;
      for (const file of files) {
        for await (const events of eventsOf(file)) {
          const assessments = events.flatMap(fold.step).map(assessmentToJson);
          count += assessments.length;
          if (assessments.length > 0) await print(assessments.map(show).join('\n'));
        }
      }
      if (!json) await print(`Assessments: ${count}. Sessions: ${fold.sessionCount()}.`);
    });
}
