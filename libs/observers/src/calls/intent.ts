import { isJsonObject, type Json, type ToolInvoked } from '@trimtab/events';
import { type Arguments, parsedParams, readArguments } from './arguments.ts';
import { memoize } from './memoize.ts';
import { readShell } from './shell.ts';
import type { Effect } from './tool-call.ts';

const VERBS: Record<Exclude<Effect, 'unknown'>, string> = {
  read: 'read get list ls view show cat search find grep glob lookup look fetch describe inspect extract think',
  change:
    'write edit create replace insert append update modify patch apply delete remove rename copy save set add put undo',
  advance: 'scroll press next step move swipe increment decrement tick',
  wait: 'sleep wait pause delay',
};
const EFFECT_OF_VERB = new Map(
  Object.entries(VERBS).flatMap(([effect, verbs]) =>
    verbs.split(' ').map((verb) => [verb, effect as Effect] as const),
  ),
);

export function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u);
}

/** The first known verb in a name such as `mcp__files__readFile`. */
const effectOfName = memoize((name): Effect => {
  for (const word of wordsOf(name)) {
    const effect = EFFECT_OF_VERB.get(word);
    if (effect) return effect;
  }
  return 'unknown';
});

export const isSearch = memoize((name) => wordsOf(name).includes('search'));

const CREATING = new Set(['create', 'send', 'post', 'submit', 'publish', 'notify', 'reply']);
export const isCreation = memoize((name) => wordsOf(name).some((word) => CREATING.has(word)));

/** What a call sets out to do. */
export interface Intent {
  readonly effect: Effect;
  /** The files that it changes, or else the one that it is about. */
  readonly paths: readonly string[];
  /** How long it asks to wait. */
  readonly sleepSeconds: number;
}

const MAX_PATHS = 16;
const PATCH_HEADER = /^(?:\*\*\* (?:Update|Add|Delete) File: |\+\+\+ (?:b\/)?)([^\t\n]{1,300})/gm;
/** A wait of no stated length is taken to be a proper one. */
const UNSTATED_WAIT_SECONDS = 30;
const UNSTATED_POLL_SECONDS = 5;

export function readIntent(toolName: string, params: Json | undefined, args: Arguments): Intent {
  const { path, command, action } = args;
  if (typesIntoTerminal(toolName)) return readTerminalInput(params);
  // An editor with many uses names the one meant in an argument: {command: "view", path}.
  const verb = action ?? (path === undefined ? undefined : command);
  let effect = verb === undefined || verb.includes(' ') ? 'unknown' : effectOfName(verb);
  if (effect === 'unknown') effect = effectOfName(toolName);
  if (effect === 'unknown' && path !== undefined && args.hasContent) effect = 'change';
  if (effect === 'wait')
    return { effect, paths: [], sleepSeconds: statedSeconds(params) ?? UNSTATED_WAIT_SECONDS };
  if (path !== undefined) return { effect, paths: [path], sleepSeconds: 0 };
  if (effect === 'change' || command?.startsWith('apply_patch')) {
    return { effect: 'change', paths: patchedFiles(params), sleepSeconds: 0 };
  }
  return effect === 'unknown' && command ? readShell(command) : { effect, paths: [], sleepSeconds: 0 };
}

/** The paths of a call's intent, for an observer that has only the event. */
export function pathsOf({ name, params: given }: ToolInvoked): readonly string[] {
  const params = parsedParams(given);
  return readIntent(name, params, readArguments(name, params)).paths;
}

const typesIntoTerminal = memoize((name) =>
  /(?:^| )(?:write|send) (?:to )?(?:stdin|bash|shell|terminal|pty)$/.test(wordsOf(name).join(' ')),
);

/** Typing nothing into a running program is how an agent waits for its output. What typing does is the program's affair. */
function readTerminalInput(params: Json | undefined): Intent {
  const typed = isJsonObject(params) ? (params.chars ?? params.input ?? params.text ?? params.data) : params;
  return typed
    ? { effect: 'unknown', paths: [], sleepSeconds: 0 }
    : { effect: 'wait', paths: [], sleepSeconds: statedSeconds(params) ?? UNSTATED_POLL_SECONDS };
}

function patchedFiles(params: Json | undefined): string[] {
  const texts = isJsonObject(params) ? Object.values(params) : [params];
  return texts
    .flatMap((text) => (typeof text === 'string' ? [...text.matchAll(PATCH_HEADER)] : []))
    .map((match) => match[1] as string)
    .filter((path) => path !== '/dev/null')
    .slice(0, MAX_PATHS);
}

function statedSeconds(params: Json | undefined): number | undefined {
  for (const [key, value] of Object.entries(isJsonObject(params) ? params : { seconds: params })) {
    if (typeof value !== 'number' || !/sec|min|ms$|milli|time|duration|delay/i.test(key)) continue;
    return /ms$|milli/i.test(key) ? value / 1000 : /min/i.test(key) ? value * 60 : value;
  }
  return undefined;
}
