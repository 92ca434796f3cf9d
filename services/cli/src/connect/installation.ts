import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { UsageError } from '@trimtab/events';
import type { Agent } from '@trimtab/hook';
import { ownHooks, withHooks } from './edit-hooks.ts';
import { SettingsFile } from './settings-file.ts';

const PLUGIN_COMMAND = /^const command = (\[.*"hook".*\]);\r?$/m;
/** For when only the form of an agent's settings matters. */
const ANY_COMMAND = ['node', 'trimtab.js'];
const NO_SETTINGS = '{}\n';

export interface Change {
  readonly file: string;
  readonly changed: boolean;
  /** The copy of the file as it was. */
  readonly backup?: string;
}

/** One coding agent on this machine, and Trimtab's place in its settings. */
export class Installation {
  readonly agent: Agent;
  readonly file: string;
  readonly #folder: string;

  /** By default the file of the user's own settings. */
  constructor(agent: Agent, file?: string) {
    this.agent = agent;
    this.#folder = agent.folder(homedir(), process.env);
    this.file = resolve(file ?? join(this.#folder, agent.file));
  }

  get isFound(): boolean {
    const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
    const isOnPath = (program: string) => folders.some((folder) => existsSync(join(folder, program)));
    return existsSync(this.#folder) || this.agent.programs.some(isOnPath);
  }

  /** The hook as the settings have it, with the events that it lacks. Undefined when it is not there. */
  readHook(): { command: string[]; missingEvents: string[] } | undefined {
    const file = new SettingsFile(this.file);
    const text = file.text?.trim() ? file.text : NO_SETTINGS;
    const wanted = this.agent.settings(ANY_COMMAND);
    if (typeof wanted === 'string') {
      const command = PLUGIN_COMMAND.exec(text)?.[1];
      return command ? { command: JSON.parse(command), missingEvents: [] } : undefined;
    }
    const own = ownHooks(text, this.agent.name);
    const missingEvents = Object.keys(wanted.hooks).filter(
      (name) => !own.some(({ event }) => event === name),
    );
    return own[0] && { command: own[0].command, missingEvents };
  }

  /** Makes the agent run this command, or with undefined takes the hook out. Throws UsageError. */
  setHook(command: readonly string[] | undefined): Change {
    try {
      const file = new SettingsFile(this.file);
      const text = this.#edited(file.text?.trim() ? file.text : undefined, command);
      const changed = text !== file.text && (command !== undefined || this.readHook() !== undefined);
      return { file: this.file, changed, backup: changed ? file.replace(text) : undefined };
    } catch (error) {
      throw new UsageError(`${this.file} was left as it is: ${problemOf(error)}.`);
    }
  }

  #edited(text: string | undefined, command: readonly string[] | undefined): string | undefined {
    const settings = this.agent.settings(command ?? ANY_COMMAND);
    if (typeof settings === 'string') {
      if (text && !PLUGIN_COMMAND.test(text))
        throw new UsageError('it is a plugin that Trimtab did not write');
      return command && settings;
    }
    const edited = withHooks(text ?? NO_SETTINGS, this.agent.name, command ? settings : { hooks: {} });
    // A file that is there for our hook alone goes with it.
    const isSpent = basename(this.file) === 'trimtab.json' && /^\s*\{\s*"version": 1\s*\}\s*$/.test(edited);
    return isSpent ? undefined : edited;
  }
}

/** Why a settings file cannot be read or written. Any other error is thrown on. */
export function problemOf(error: unknown): string {
  if (error instanceof UsageError || (error as NodeJS.ErrnoException).code) return (error as Error).message;
  throw error;
}
