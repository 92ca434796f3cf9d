import { InvalidDataError, messageOf, OutageError, UsageError } from '@trimtab/events';
import { maskCredentials } from '@trimtab/mask';
import { VERSION } from '@trimtab/server/installation';
import { Command } from 'commander';
import { compareCommand } from './commands/compare.ts';
import { configCommand } from './commands/config.ts';
import { connectCommand } from './commands/connect.ts';
import { convertCommand } from './commands/convert.ts';
import { deadLettersCommand } from './commands/dead-letters.ts';
import { demoCommand } from './commands/demo.ts';
import { doctorCommand } from './commands/doctor.ts';
import { eraseCommand } from './commands/erase.ts';
import { exportCommand } from './commands/export.ts';
import { gradeCommand, rateCommand } from './commands/grade.ts';
import { hookCommand } from './commands/hook.ts';
import { importCommand } from './commands/import.ts';
import { keysCommand } from './commands/keys.ts';
import { lessonsCommand } from './commands/lessons.ts';
import { mcpCommand } from './commands/mcp.ts';
import { migrateCommand } from './commands/migrate.ts';
import { notifyCommand } from './commands/notify.ts';
import { observeCommand } from './commands/observe.ts';
import { rebuildCommand } from './commands/rebuild.ts';
import { replayCommand } from './commands/replay.ts';
import { reportCommand } from './commands/report.ts';
import { runCommand } from './commands/run.ts';
import { searchCommand } from './commands/search.ts';
import { sqlCommand } from './commands/sql.ts';
import { tailCommand } from './commands/tail.ts';
import { upCommand } from './commands/up.ts';
import { viewCommand } from './commands/view.ts';
import { boundGarbage } from './heap.ts';
import { plain } from './output.ts';

const COMMANDS = [
  upCommand,
  demoCommand,
  connectCommand,
  doctorCommand,
  tailCommand,
  observeCommand,
  viewCommand,
  compareCommand,
  convertCommand,
  importCommand,
  exportCommand,
  replayCommand,
  searchCommand,
  lessonsCommand,
  gradeCommand,
  rateCommand,
  reportCommand,
  sqlCommand,
  hookCommand,
  mcpCommand,
  runCommand,
  configCommand,
  migrateCommand,
  rebuildCommand,
  deadLettersCommand,
  notifyCommand,
  eraseCommand,
  keysCommand,
];

export async function runProgram(): Promise<void> {
  boundGarbage();

  // A reader such as `head` has all that it wants.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit(0);
  });

  const program = new Command('trimtab')
    .description('Live feedback for AI agents, and a record of every run.')
    .version(VERSION)
    .option('--config <file>', 'settings file (default: ./trimtab.yaml, if it exists)')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how the command is used.');
  for (const add of COMMANDS) add(program);

  try {
    await program.parseAsync();
  } catch (error) {
    const expected =
      error instanceof UsageError || error instanceof InvalidDataError || error instanceof OutageError;
    const diskIsFull = /No space left on device/i.test(messageOf(error));
    // Clients put what they sent, passwords too, into their errors' properties.
    console.error(
      expected || diskIsFull
        ? `trimtab: ${plain(messageOf(error))}`
        : maskCredentials(String((error as Error)?.stack ?? error)),
    );
    // Stores that were opened on the way would keep the process alive.
    process.exit(1);
  }
}
