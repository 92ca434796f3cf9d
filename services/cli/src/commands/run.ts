import { UsageError } from '@trimtab/events';
import { WORKER_NAMES, type WorkerName } from '@trimtab/server/workers';
import { Argument, type Command } from 'commander';
import { hostOption, portOption, settingsOf } from '../options.ts';

export function runCommand(program: Command): void {
  program
    .command('run')
    .description('run one worker of a cluster')
    .addArgument(new Argument('<worker>').choices(WORKER_NAMES))
    .addOption(
      portOption(
        "the api's port (default: 4318), or another worker's for health and metrics (default: none)",
      ),
    )
    .addOption(hostOption())
    .action(async (worker: WorkerName, flags: { port?: number }, command: Command) => {
      const settings = await settingsOf(command);
      if (settings.mode === 'local') {
        throw new UsageError(
          '"trimtab run" is for cluster mode: set TRIMTAB_KAFKA_BROKERS, TRIMTAB_SCHEMA_REGISTRY_URL, TRIMTAB_REDIS_URL and TRIMTAB_CLICKHOUSE_URL. In local mode, "trimtab up" runs every worker.',
        );
      }
      const { createRuntime, serveUntilSignal, startOne } = await import('@trimtab/server');
      const runtime = createRuntime({ ...settings, health_port: flags.port ?? settings.health_port }, 'info');
      const server = await startOne(runtime, worker);
      runtime.logger.info({ worker, url: server.url }, 'started');
      await serveUntilSignal(runtime, server);
    });
}
