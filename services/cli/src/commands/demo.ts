import type { Command } from 'commander';
import { connect } from '../client.ts';
import { dataOption, portOption, type ServerFlags, settingsOf, withServerFlags } from '../options.ts';
import { print } from '../output.ts';

// Slow enough for a person to follow.
const PAUSE_MS = 400;

async function runAgainst(flags: ServerFlags): Promise<string> {
  const { runDemoAgent } = await import('../demo/agent.ts');
  const client = connect(flags);
  return `${client.url}/sessions/${await runDemoAgent(client, process.stdout.isTTY ? PAUSE_MS : 0)}`;
}

export function demoCommand(program: Command): void {
  withServerFlags(program.command('demo'))
    .description(
      'run a scripted agent and show the feedback that it gets; starts a server unless --url names one',
    )
    .option('--exit', 'stop the server afterwards')
    .addOption(dataOption())
    .addOption(portOption('port to listen on (default: 4318, or any free one with --exit)'))
    .action(async (flags: ServerFlags & { exit?: boolean; port?: number }, command: Command) => {
      if (flags.url) return print(`\nSee the run at ${await runAgainst(flags)}`);

      const { createRuntime, serveUntilSignal, startAll } = await import('@trimtab/server');
      const settings = await settingsOf(command);
      const runtime = createRuntime(
        { ...settings, port: flags.port ?? (flags.exit ? 0 : settings.port) },
        'warn',
      );
      const server = await startAll(runtime);
      await print(`Trimtab is listening on ${server.url}\n`);
      const page = await runAgainst({ ...flags, url: server.url });
      if (!flags.exit)
        await print(`\nSee the run at ${page}\nThe server stays up for your own agents. Ctrl+C stops it.`);
      await serveUntilSignal(runtime, server, flags.exit ? Promise.resolve() : undefined);
    });
}
