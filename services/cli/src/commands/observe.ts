import { assessmentToJson } from '@trimtab/events';
import type { Command } from 'commander';
import { settingsOf } from '../options.ts';
import { describeAssessment, plain, print } from '../output.ts';

export function observeCommand(program: Command): void {
  program
    .command('observe')
    .description('show the assessments that the runs in these files would have been given; needs no server')
    .argument('<file...>', 'files in any known format, or - for standard input')
    .option('--json', 'print one assessment a line')
    .action(async (files: string[], { json }: { json?: boolean }, command: Command) => {
      const [{ readEvents }, { foldOf }, { createOfflineFold }] = await Promise.all([
        import('@trimtab/formats'),
        import('../fold.ts'),
        import('../offline-fold.ts'),
      ]);
      const fold = createOfflineFold(await foldOf(await settingsOf(command)));
      let count = 0;
      for (const file of files) {
        let skipped = 0;
        const onSkip = ({ line, reason }: { line?: number; reason: string }) => {
          if (++skipped <= 5) console.error(plain(`${file}${line ? `:${line}` : ''}: skipped: ${reason}`));
        };
        for await (const events of readEvents(file, { onSkip })) {
          const assessments = events.flatMap(fold.step).map(assessmentToJson);
          count += assessments.length;
          if (assessments.length > 0)
            await print(
              assessments.map((one) => (json ? JSON.stringify(one) : describeAssessment(one))).join('\n'),
            );
        }
        if (skipped > 0) console.error(plain(`${file}: ${skipped} skipped`));
      }
      if (!json) await print(`Assessments: ${count}. Sessions: ${fold.sessionCount()}.`);
    });
}
