import { setTimeout as sleep } from 'node:timers/promises';
import { type AssessmentJson, SEVERITY_RANK, type Severity } from '@trimtab/events';
import { type Command, Option } from 'commander';
import { connect, ServerError } from '../client.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { describeAssessment, print } from '../output.ts';

interface TailFlags extends ServerFlags {
  readonly session?: string;
  readonly severity: Severity;
  readonly json?: boolean;
}

const RECONNECT_MS = 1000;

async function printStream(response: Response, { severity, json }: TailFlags): Promise<void> {
  const { EventSourceParserStream } = await import('eventsource-parser/stream');
  const messages = (response.body as ReadableStream)
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream());
  for await (const { event, data } of messages) {
    if (event !== 'assessment') continue;
    const assessment: AssessmentJson = JSON.parse(data);
    if (SEVERITY_RANK[assessment.severity] >= SEVERITY_RANK[severity])
      await print(json ? data : describeAssessment(assessment));
  }
}

export function tailCommand(program: Command): void {
  withServerFlags(program.command('tail'))
    .description('show assessments as they are made')
    .option('--session <id>', 'only this session')
    .addOption(
      new Option('--severity <level>', 'only this grave or graver')
        .choices(Object.keys(SEVERITY_RANK))
        .default('info'),
    )
    .option('--json', 'print one assessment a line')
    .action(async (flags: TailFlags) => {
      const client = connect(flags);
      const open = () => client.request('/v1/stream', { query: { session_id: flags.session } });
      const reopen = () =>
        open().catch((error) =>
          error instanceof ServerError && (error.status ?? 500) >= 500 ? undefined : Promise.reject(error),
        );

      for (let response: Response | undefined = await open(); ; response = await reopen()) {
        if (response) {
          console.error(`Waiting for assessments from ${client.url}`);
          // A server that is killed breaks the stream off; one that is stopped ends it.
          await printStream(response, flags).catch(() => {});
          console.error('Lost the server. Assessments made before it is back will not be shown here.');
        }
        await sleep(RECONNECT_MS);
      }
    });
}
