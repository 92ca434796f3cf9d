import { AGENTS } from '@trimtab/hook';
import type { Command } from 'commander';
import { type AgentCheck, checkUp, type ServerCheck } from '../connect/checkup.ts';
import { columns } from '../connect/status.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

function ago(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, size] = UNITS.find(([, size]) => seconds >= size) ?? (['second', 1] as const);
  return new Intl.RelativeTimeFormat('en').format(-Math.floor(seconds / size), unit);
}

function describeServer(server: ServerCheck): string[] {
  const { url, project, reachable, version, mode, spooled_events, dropped_events, problems } = server;
  const notes = [
    ...problems,
    spooled_events > 0 && `Events that wait in the spool for a hook's next call: ${spooled_events}`,
    dropped_events > 0 && `Events dropped because the spool was full: ${dropped_events}`,
  ];
  return [
    `${url}${project ? `, project ${project}` : ''}: ${reachable ? `Trimtab ${version}, ${mode} mode` : 'not reachable'}`,
    ...notes.flatMap((note) => (note ? [`  ${note}`] : [])),
  ];
}

function describeAgents(agents: readonly AgentCheck[]): string[] {
  const [heading = '', ...rows] = columns([
    ['Agent', 'Hook', 'Last run here', 'Last heard by the server'],
    ...agents.map(({ agent, found, connected, last_run, last_heard }) => [
      agent,
      connected ? 'connected' : found ? 'not connected' : 'not found',
      last_run ? `${ago(last_run.at)}, ${last_run.outcome}` : connected ? 'never' : '-',
      last_heard ? ago(last_heard) : '-',
    ]),
  ]);
  const notesOf = ({ agent, connected, last_run, problems }: AgentCheck) => {
    const nextStep = connected && !last_run && AGENTS.find(({ name }) => name === agent)?.nextStep;
    return [...problems, ...(nextStep ? [nextStep] : [])].map((note) => `  ${note}`);
  };
  return [heading, ...agents.flatMap((agent, index) => [rows[index] ?? '', ...notesOf(agent)])];
}

export function doctorCommand(program: Command): void {
  withServerFlags(program.command('doctor'))
    .description('say what is reachable, which agents are connected and when each was last heard')
    .option('--json', 'print {ok, servers, agents}')
    .action(async (flags: ServerFlags & { json?: boolean }) => {
      const checkup = await checkUp(flags);
      const lines = [...checkup.servers.flatMap(describeServer), '', ...describeAgents(checkup.agents)];
      await print(flags.json ? JSON.stringify(checkup) : plain(lines.join('\n')));
      if (!checkup.ok) process.exitCode = 1;
    });
}
