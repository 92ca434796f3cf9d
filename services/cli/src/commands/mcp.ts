import { type Command, Option } from 'commander';
import { connect } from '../client.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';

export function mcpCommand(program: Command): void {
  withServerFlags(program.command('mcp'))
    .description('give an agent its history and feedback as MCP tools, on standard input and output')
    .addOption(
      new Option('--session <id>', "the agent's session, for calls that name none").env('TRIMTAB_SESSION_ID'),
    )
    .action(async (flags: ServerFlags & { session?: string }) => {
      const { serveMcp } = await import('../memory/mcp.ts');
      await serveMcp(connect(flags), flags.session);
    });
}
