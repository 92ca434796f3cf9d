import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isJsonObject, messageOf, UsageError } from '@trimtab/events';
import { parse, YAMLParseError } from 'yaml';
import type { z } from 'zod';
import { overridesFrom } from './environment.ts';
import { settingsSchema } from './schema.ts';

export interface SettingsFlags {
  readonly config?: string;
  readonly data?: string;
  readonly host?: string;
  readonly port?: number;
}

export type Settings = z.output<typeof settingsSchema> & {
  readonly mode: 'local' | 'cluster';
  /** The folder of the settings file, from which the paths in it are read. */
  readonly baseDir: string;
};

type Tree = Record<string, unknown>;

const DEFAULT_FILE = 'trimtab.yaml';

function readFile(path: string): Tree {
  let content: unknown;
  try {
    const bytes = readFileSync(path);
    const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
    content = parse(new TextDecoder(encoding).decode(bytes), { logLevel: 'error' });
  } catch (error) {
    // The rest of a YAML error quotes the line, which may hold a password.
    const cause = error instanceof YAMLParseError ? error.message.split(':\n')[0] : messageOf(error);
    throw new UsageError(`Cannot read ${path}: ${cause}`);
  }
  if (content != null && !isJsonObject(content))
    throw new UsageError(`${path} must hold settings as "name: value" lines.`);
  // A section whose lines are all commented out is null.
  return Object.fromEntries(Object.entries(content ?? {}).filter(([, value]) => value !== null));
}

function setAt(tree: Tree, [name = '', ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) tree[name] = value;
  else {
    if (!isJsonObject(tree[name])) tree[name] = {};
    setAt(tree[name] as Tree, rest, value);
  }
}

/** Flags, over TRIMTAB_* variables, over the file. Throws UsageError that names each wrong setting and its source. */
export function loadSettings(flags: SettingsFlags, env: NodeJS.ProcessEnv = process.env): Settings {
  const file = flags.config ?? (env.TRIMTAB_CONFIG || (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined));
  const baseDir = file ? dirname(resolve(file)) : process.cwd();
  const tree = file ? readFile(file) : {};
  if (typeof tree.data === 'string') tree.data = resolve(baseDir, tree.data);

  const overrides = [...overridesFrom(env, settingsSchema)];
  for (const { path, value } of overrides) setAt(tree, path, value);
  for (const name of ['data', 'host', 'port'] as const)
    if (flags[name] !== undefined) tree[name] = flags[name];

  const { data: settings, error } = settingsSchema.safeParse(tree);
  if (error) {
    const problems = error.issues.map(({ path, message }) => {
      const source =
        overrides.findLast((override) => override.path.every((name, at) => path[at] === name))?.variable ??
        file;
      return [source, path.join('.'), message].filter(Boolean).join(': ');
    });
    throw new UsageError(problems.join('\n'));
  }
  const cluster =
    settings.kafka.brokers || settings.schema_registry_url || settings.redis_url || settings.clickhouse_url;
  return { ...settings, data: resolve(settings.data), baseDir, mode: cluster ? 'cluster' : 'local' };
}
