import { hash, randomBytes } from 'node:crypto';
import { DEFAULT_PROJECT, LIMITS, UsageError } from '@trimtab/events';
import { KEY_ROLES } from '@trimtab/server/constants';
import { type Command, Option } from 'commander';
import { settingsOf } from '../options.ts';
import { plain, print } from '../output.ts';

interface NewFlags {
  readonly name?: string;
  readonly project: string;
  readonly role: readonly string[];
  readonly json?: boolean;
}

async function newKey({ name, project, role, json }: NewFlags): Promise<void> {
  if (project === '' || Math.max(project.length, name?.length ?? 0) > LIMITS.idLength) {
    throw new UsageError(`A project or a name has 1 to ${LIMITS.idLength} characters.`);
  }
  // The prefix lets masking, ours and others', recognise a key that has leaked.
  const key = `ttk_${randomBytes(24).toString('hex')}`;
  const entry = { name, project, roles: [...new Set(role)], sha256: hash('sha256', key) };
  if (json) return print(JSON.stringify({ key, entry }));
  await print(
    [
      `Give this key to its user. It is not stored, and cannot be shown again:\n\n  ${key}\n`,
      'Add its hash to trimtab.yaml, and restart the server:\n',
      `keys:\n  - ${JSON.stringify(entry)}\n`,
      `Or set TRIMTAB_KEYS to a JSON list of such entries.`,
    ].join('\n'),
  );
}

export function keysCommand(program: Command): void {
  const keys = program.command('keys').description('make and list API keys');
  keys
    .command('new')
    .description('make a key, and print it with the entry that the settings need')
    .addOption(new Option('--role <roles...>', 'what it may do').choices(KEY_ROLES).makeOptionMandatory())
    .option('--project <name>', 'the one project that it reaches', DEFAULT_PROJECT)
    .option('--name <text>', 'a note of who holds it')
    .option('--json', 'print {key, entry}')
    .action(newKey);
  keys
    .command('list')
    .description('show the keys in the settings, without their secrets')
    .option('--json', 'print a JSON list')
    .action(async ({ json }: { json?: boolean }, command: Command) => {
      const listed = (await settingsOf(command)).keys.map(({ name, project, roles }) => ({
        name,
        project,
        roles,
      }));
      const lines = listed.map(({ name = '', project, roles }) =>
        plain(`${project}\t${roles.join(',')}\t${name}`),
      );
      await print(
        json ? JSON.stringify(listed) : lines.join('\n') || 'No keys: the server listens on loopback only.',
      );
    });
}
