import type { Effect } from './tool-call.ts';

// A rough reading of a shell command. Where it is wrong the effect is "unknown", which makes observers quieter.

const MAX_LENGTH = 600;

/** As much of a command as is read. */
export const headOf = (command = ''): string => command.slice(0, MAX_LENGTH);

const READERS = new Set(
  'cat nl head tail less sed awk grep egrep rg ag ls tree find fd wc stat file diff sort uniq cut tr jq du df ps ss pwd which echo printf'.split(
    ' ',
  ),
);
const WRITERS = new Set(
  'tee mv cp rm touch mkdir patch apply_patch chmod ln insert update delete create alter drop'.split(' '),
);
const GIT_READERS = /^(?:status|log|diff|show|grep|blame|ls-files)$/;
const GIT_WRITERS = /^(?:add|apply|checkout|commit|merge|mv|rebase|reset|restore|revert|rm|stash|switch)$/;
/** Quoted text, an operator, or a bare word. */
const TOKEN = /'[^']*'?|"[^"]*"?|\d?>>?&?|[|;&\n]+|[^\s'"|;&<>]+/g;
const SECONDS_IN = { '': 1, s: 1, m: 60, h: 3600 } as const;

export interface ShellCommand {
  readonly effect: Effect;
  /** The files that it writes, or else the one that it reads. */
  readonly paths: readonly string[];
  readonly sleepSeconds: number;
}

const READS: ShellCommand = { effect: 'read', paths: [], sleepSeconds: 0 };
const QUERY = /^\s{0,16}(?:select|show|desc(?:ribe)?|explain)\s/i;
const FILE = /^[^-'"][^./]*[./]./;
/** The least to the most telling: one command that changes something makes the whole line a change. */
const PRECEDENCE: readonly Effect[] = ['wait', 'read', 'unknown', 'change'];

export function readShell(command: string): ShellCommand {
  if (QUERY.test(command)) return READS;
  const written: string[] = [];
  let rank = -1;
  let read: string | undefined;
  let sleepSeconds = 0;
  for (const words of simpleCommands(command, written)) {
    const name = words.shift()?.toLowerCase();
    if (name === undefined || name === 'cd' || name.startsWith('#')) continue;
    const sleep = name === 'sleep' ? /^(\d+(?:\.\d+)?)([smh]?)$/.exec(words[0] ?? '') : null;
    if (sleep) sleepSeconds += Number(sleep[1]) * SECONDS_IN[sleep[2] as keyof typeof SECONDS_IN];
    const effect = sleep ? 'wait' : effectOf(name, words);
    rank = Math.max(rank, PRECEDENCE.indexOf(effect));
    if (effect === 'read') read ??= lastFile(words);
    const file = effect === 'change' && name !== 'git' && name !== 'mkdir' ? lastFile(words) : undefined;
    if (file) written.push(file);
  }
  const effect = written.length > 0 ? 'change' : (PRECEDENCE[rank] ?? 'unknown');
  return { effect, paths: effect === 'read' && read ? [read] : written, sleepSeconds };
}

const lastFile = (words: readonly string[]) => words.findLast((word) => FILE.test(word));

/** Splits at pipes and separators, up to any here-document. Files that output is sent to go into `written`. */
export function simpleCommands(command: string, written: string[] = []): string[][] {
  const commands: string[][] = [[]];
  let redirect = '';
  const head = headOf(command);
  const heredoc = head.indexOf('<<');
  const body = heredoc < 0 ? -1 : head.indexOf('\n', heredoc);
  for (const token of (body < 0 ? head : head.slice(0, body)).match(TOKEN) ?? []) {
    if (redirect) {
      const path = token.replace(/^['"]|['"]$/g, '');
      // The dot or slash tells a file from the right side of "age > 20" in a query.
      if (!redirect.endsWith('&') && /^(?!\/dev\/|[\d.]+$).*[./]/.test(path)) written.push(path);
      redirect = '';
    } else if (token[0] === '>' || (token[1] === '>' && /^\d/.test(token))) redirect = token;
    else if (!'|;&\n'.includes(token.charAt(0))) commands.at(-1)?.push(token);
    else commands.push([]);
  }
  return commands;
}

function effectOf(program: string, words: readonly string[]): Effect {
  if (program === 'git') {
    const [verb = ''] = words;
    return GIT_READERS.test(verb) ? 'read' : GIT_WRITERS.test(verb) ? 'change' : 'unknown';
  }
  if ((program === 'sed' || program === 'perl') && words.some((word) => /^-[a-z]?i/.test(word)))
    return 'change';
  if (WRITERS.has(program)) return 'change';
  return READERS.has(program) && !words.includes('-delete') ? 'read' : 'unknown';
}
