import { DEFAULT_PORT } from '@trimtab/server/constants';
import type { Settings, SettingsFlags } from '@trimtab/server/settings';
import { type Command, InvalidArgumentError, Option } from 'commander';

export const DEFAULT_URL = `http://127.0.0.1:${DEFAULT_PORT}`;

export interface ServerFlags {
  readonly url?: string;
  readonly key?: string;
  readonly project?: string;
}

/** Adds the flags of a command that talks to a server. */
export function withServerFlags(command: Command): Command {
  return command
    .addOption(new Option('--url <url>', `the Trimtab server (default: ${DEFAULT_URL})`).env('TRIMTAB_URL'))
    .addOption(new Option('--key <key>', 'API key, if the server asks for one').env('TRIMTAB_API_KEY'))
    .addOption(
      new Option('--project <name>', "the project (default: the key's, or default)").env('TRIMTAB_PROJECT'),
    );
}

export const dataOption = () => new Option('--data <dir>', "local mode's data folder (default: ./.trimtab)");
export const hostOption = () => new Option('--host <address>', 'address to listen on (default: 127.0.0.1)');

export function portOption(
  description = `port to listen on, or 0 for any free one (default: ${DEFAULT_PORT})`,
): Option {
  return new Option('--port <number>', description).argParser((text) => {
    if (!/^\d+$/.test(text) || Number(text) > 65_535)
      throw new InvalidArgumentError('A port is a number from 0 to 65535.');
    return Number(text);
  });
}

/** The settings for a command: its flags, over TRIMTAB_* variables, over the file. */
export async function settingsOf(command: Command): Promise<Settings> {
  const { loadSettings } = await import('@trimtab/server/settings');
  return loadSettings(command.optsWithGlobals<SettingsFlags>());
}
