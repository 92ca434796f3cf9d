import { UsageError } from '@trimtab/events';
import type { Command } from 'commander';
import { settingsOf } from '../options.ts';
import { print } from '../output.ts';

async function test(name: string | undefined, { json }: { json?: boolean }, command: Command): Promise<void> {
  const settings = await settingsOf(command);
  const names = settings.notify.map((receiver) => receiver.name);
  if (names.length === 0)
    throw new UsageError('There is no receiver to test. Add one under "notify:" in trimtab.yaml.');
  if (name !== undefined && !names.includes(name))
    throw new UsageError(`No receiver has that name. There are: ${names.join(', ')}.`);

  const { sendSamples } = await import('@trimtab/server/workers/notifier');
  const notify = settings.notify.filter((receiver) => name === undefined || receiver.name === name);
  const results = await sendSamples({ ...settings, notify });
  const lines = results.map(
    ({ receiver, delivered, answer }) => `${receiver}: ${delivered ? 'delivered' : 'FAILED'} (${answer})`,
  );
  await print(json ? JSON.stringify(results) : lines.join('\n'));
  if (results.some(({ delivered }) => !delivered)) process.exitCode = 1;
}

export function notifyCommand(program: Command): void {
  program
    .command('notify')
    .description('check the receivers of alarms')
    .command('test')
    .description('send a sample alarm to each receiver in the settings; it needs no server')
    .argument('[name]', 'only this receiver')
    .option('--json', 'print a list of {receiver, delivered, answer}')
    .action(test);
}
