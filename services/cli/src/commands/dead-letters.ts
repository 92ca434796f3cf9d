import { formatTime, MAX_MICROS } from '@trimtab/events';
import type { DeadLetter, Log } from '@trimtab/log';
import { type Command, Option } from 'commander';
import { dataOption, settingsOf } from '../options.ts';
import { indent, plain, print } from '../output.ts';

interface Flags {
  readonly reason?: string;
  readonly json?: boolean;
}

const REASONS = [
  'bad_frame',
  'unknown_schema',
  'incompatible_schema',
  'bad_avro',
  'invalid_field',
  'worker_hung',
  'worker_died',
  'receiver_refused',
];

function toJson({ original, timestampMs, cutFromBytes, ...facts }: DeadLetter) {
  return {
    ...facts,
    // A producer sets its record's time, so it may be anything.
    timestamp: formatTime(Math.min(Math.max(timestampMs * 1000, 0), MAX_MICROS)),
    key: original.key,
    value_base64: original.value?.toString('base64') ?? null,
    cut_from_bytes: cutFromBytes,
  };
}

function describe(letter: DeadLetter): string {
  const { timestamp, topic, partition, offset, key, reason, detail } = toJson(letter);
  return plain(
    `${timestamp}  ${topic}/${partition}/${offset}  ${reason}  key ${JSON.stringify(key)}\n${indent(detail, '  ')}`,
  );
}

async function eachBatch(
  command: Command,
  work: (letters: DeadLetter[], log: Log) => Promise<void>,
): Promise<void> {
  const { reason } = command.opts<Flags>();
  const [{ openStores }, { readDeadLetters }] = await Promise.all([
    import('@trimtab/server'),
    import('@trimtab/log'),
  ]);
  const stores = openStores(await settingsOf(command));
  const log = await stores.log();
  await readDeadLetters(log, (letters) =>
    work(
      letters.filter((letter) => !reason || letter.reason === reason),
      log,
    ),
  );
  await stores.close();
}

async function list({ json }: Flags, command: Command): Promise<void> {
  let count = 0;
  await eachBatch(command, async (letters) => {
    for (const letter of letters) await print(json ? JSON.stringify(toJson(letter)) : describe(letter));
    count += letters.length;
  });
  if (!json) await print(`${count} dead letter${count === 1 ? '' : 's'}.`);
}

/** Sending any other again would only make a second dead letter of it. */
async function readableNow(letters: readonly DeadLetter[], log: Log): Promise<DeadLetter[]> {
  const { createAssessmentCodec, createEventCodec } = await import('@trimtab/events/avro');
  const readable: DeadLetter[] = [];
  for (const [topic, createCodec] of Object.entries({
    events: createEventCodec,
    assessments: createAssessmentCodec,
  })) {
    const whole = letters.filter((letter) => letter.topic === topic && !letter.cutFromBytes);
    const { accepted } = await createCodec(log.schemas).decode(
      whole.map((letter) => ({ ...letter, ...letter.original, letter })),
    );
    for (const { record } of accepted) readable.push(record.letter);
  }
  return readable;
}

async function resend({ json }: Flags, command: Command): Promise<void> {
  const { resendDeadLetters } = await import('@trimtab/log');
  const counts = { resent: 0, unreadable: 0 };
  await eachBatch(command, async (letters, log) => {
    const readable = await readableNow(letters, log);
    await resendDeadLetters(log, readable);
    counts.resent += readable.length;
    counts.unreadable += letters.length - readable.length;
  });
  await print(
    json
      ? JSON.stringify(counts)
      : `Sent ${counts.resent} again. Kept ${counts.unreadable} that still cannot be read.`,
  );
}

export function deadLettersCommand(program: Command): void {
  const parent = program
    .command('dead-letters')
    .description('list the records that could not be read, or send them again');
  const withFlags = (command: Command) =>
    command
      .addOption(dataOption())
      .addOption(new Option('--reason <reason>', 'only those with this reason').choices(REASONS));
  withFlags(parent.command('list', { isDefault: true }))
    .description('show each one with its place and reason')
    .option('--json', 'print one JSON object a line, with the original bytes')
    .action(list);
  withFlags(parent.command('resend'))
    .description('put those that can now be read back on their topic')
    .option('--json', 'print the counts as JSON')
    .action(resend);
}
