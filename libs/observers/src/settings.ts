import { isJsonObject, messageOf, UsageError } from '@trimtab/events';
import { BUILT_IN, defaultObservers } from './built-in/index.ts';
import type { Observer, ObserverConfig, Trigger } from './observer.ts';
import { FLAG, readSettings, SECONDS, wholeNumber } from './setting-rules.ts';

export type LoadModule = (specifier: string) => Promise<unknown>;

const MAX_OBSERVERS = 32;
// A name becomes a heading in the prompt and a label on metrics.
const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,63}$/u;

const TRIGGER_RULES = {
  every_n_calls: wholeNumber(1),
  after_consecutive_errors: wholeNumber(1),
  every_n_seconds: SECONDS,
  on_every_call: FLAG,
  on_change: FLAG,
};

/** Reads the `observers:` list of trimtab.yaml. Left out, it is every built-in observer. */
export async function observersFromSettings(
  entries: unknown,
  loadModule: LoadModule,
): Promise<ObserverConfig[]> {
  if (entries === undefined || entries === null) return defaultObservers();
  if (!Array.isArray(entries))
    throw new UsageError('observers must be a list, with entries such as "- use: stall"');
  const configs: ObserverConfig[] = [];
  for (const [index, entry] of entries.entries()) {
    try {
      configs.push(await readEntry(entry, loadModule));
    } catch (error) {
      throw new UsageError(`observers[${index}]: ${messageOf(error)}`, { cause: error });
    }
  }
  checkObservers(configs);
  return configs;
}

async function readEntry(entry: unknown, loadModule: LoadModule): Promise<ObserverConfig> {
  const choices = `${[...BUILT_IN.keys()].join(', ')}, or the path of a module such as ./my-observer.js`;
  if (!isJsonObject(entry) || typeof entry.use !== 'string')
    throw new UsageError(`needs "use": one of ${choices}`);
  const { use, trigger, ...settings } = entry;
  const builtIn = BUILT_IN.get(use);
  if (!builtIn && !/[./\\]/.test(use))
    throw new UsageError(`"${use}" is not an observer; use one of ${choices}`);
  const observer = builtIn ? builtIn(settings) : await loadObserver(use, settings, loadModule);
  checkObserver(observer);
  return trigger === undefined || trigger === null
    ? { observer }
    : { observer, trigger: readTrigger(trigger) };
}

/** A module's default export is an observer, or a function that makes one from the entry's settings. */
async function loadObserver(specifier: string, settings: object, loadModule: LoadModule): Promise<Observer> {
  let loaded: unknown;
  try {
    loaded = await loadModule(specifier);
  } catch (error) {
    throw new UsageError(`cannot load ${specifier}: ${messageOf(error)}`, { cause: error });
  }
  const exported = (loaded as { default?: unknown } | undefined)?.default ?? loaded;
  if (typeof exported === 'function') return await exported(settings);
  if (typeof (exported as Observer | undefined)?.observe !== 'function') {
    throw new UsageError(
      `the default export of ${specifier} must be an observer, or a function that makes one`,
    );
  }
  const [unused] = Object.keys(settings);
  if (unused)
    throw new UsageError(
      `${specifier} takes no settings such as "${unused}"; export a function to take them`,
    );
  return exported as Observer;
}

function readTrigger(given: unknown): Trigger {
  const trigger = readSettings<Trigger>('trigger', given, TRIGGER_RULES, {});
  if (Object.values(trigger).some(Boolean)) return trigger;
  throw new UsageError(`trigger would never fire; set one of ${Object.keys(TRIGGER_RULES).join(', ')}`);
}

function checkObserver(observer: Observer | undefined): void {
  if (typeof observer?.observe !== 'function') throw new UsageError('an observer needs an observe function');
  if (typeof observer.name !== 'string' || !NAME.test(observer.name)) {
    throw new UsageError(
      'an observer needs a name of 1 to 64 letters, digits, spaces, dots, dashes or underscores',
    );
  }
}

export function checkObservers(configs: readonly ObserverConfig[]): void {
  if (configs.length > MAX_OBSERVERS) {
    throw new UsageError(`there are ${configs.length} observers; the limit is ${MAX_OBSERVERS}`);
  }
  const names = new Set<string>();
  for (const { observer, trigger } of configs) {
    checkObserver(observer);
    if (trigger ?? observer.defaultTrigger) readTrigger(trigger ?? observer.defaultTrigger);
    if (names.has(observer.name)) throw new UsageError(`two observers are named ${observer.name}`);
    names.add(observer.name);
  }
}
