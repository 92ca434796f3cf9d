import { isJsonObject, type Json } from '@trimtab/events';
import { parsedParams, readArguments } from '../calls/arguments.ts';
import { isFailure } from '../calls/errors.ts';
import { readIntent, wordsOf } from '../calls/intent.ts';
import { readShell } from '../calls/shell.ts';
import type { Effect } from '../calls/tool-call.ts';
import { distinctWords } from './error-line.ts';

export const MAX_CALL_LENGTH = 400;
const STATEMENT_KEYS = ['query', 'sql', 'statement'];
/** Shorter words are part of too many others. */
const MIN_PART_LENGTH = 4;

/** A call as one line of text. */
export interface CallText {
  readonly tool: string;
  /** The command or statement, or else the arguments as JSON. */
  readonly text: string;
}

export interface DescribedCall extends CallText {
  readonly effect: Effect;
  /** The text is not all of it, or has several lines, as a script or a file's new content has. */
  readonly isLong: boolean;
  /** The commands of a long one, up to its first here-document or quote. */
  readonly commands: readonly string[];
  readonly failed: boolean;
}

interface RecordedCall {
  readonly name: string;
  readonly params?: Json | undefined;
  readonly output: string;
  readonly success: boolean;
}

function statementOf(params: Json | undefined): string | undefined {
  const [only, other] = isJsonObject(params) ? Object.entries(params) : [];
  return only && !other && STATEMENT_KEYS.includes(only[0]) && typeof only[1] === 'string'
    ? only[1]
    : undefined;
}

function leadingCommands(script: string): string[] {
  const [plain = ''] = script.split(/<<|['"]/);
  return plain
    .split(/\n|&&|;/)
    .slice(0, -1)
    .map((command) => command.trim().toWellFormed())
    .filter((command) => command && !/^(?:#|cd )/.test(command));
}

export const isJsonText = (text: string): boolean => text.startsWith('{');

/** `mask` sees the whole text, before it is cut. */
export function describeCall(call: RecordedCall, mask = (text: string) => text): DescribedCall {
  const params = parsedParams(call.params);
  const args = readArguments(call.name, params);
  const { effect } = readIntent(call.name, params, args);
  const statement = statementOf(params);
  const command = (args.path === undefined ? args.command : undefined) ?? statement;
  const whole = mask(command?.trim() ?? JSON.stringify(params ?? {}));
  return {
    tool: mask(call.name).slice(0, 64).toWellFormed(),
    text: whole.slice(0, MAX_CALL_LENGTH).replace(/\s+/g, ' ').toWellFormed(),
    effect: statement && effect === 'unknown' ? readShell(statement).effect : effect,
    isLong: whole.length > MAX_CALL_LENGTH || (effect === 'change' && /\n|\\n/.test(whole)),
    commands: command === undefined ? [] : leadingCommands(whole.slice(0, MAX_CALL_LENGTH)),
    failed: isFailure(call.success, call.output, effect, args.command !== undefined),
  };
}

const wordsOfCall = ({ tool, text }: CallText) =>
  distinctWords(isJsonText(text) ? `${wordsOf(tool).join(' ')} ${text}` : text);

const overlap = (a: string, b: string) =>
  a === b || (a.length >= MIN_PART_LENGTH && b.length >= MIN_PART_LENGTH && (a.includes(b) || b.includes(a)));

const letters = (words: readonly string[]) => words.reduce((sum, word) => sum + word.length, 0);

/** From 0 to 1: the share of two calls' letters that lie in words which both have, whole or in part. */
export function similarity(a: CallText, b: CallText): number {
  if (a.tool === b.tool && a.text === b.text) return 1;
  const [first, second] = [wordsOfCall(a), wordsOfCall(b)];
  const shared = (own: string[], other: string[]) =>
    letters(own.filter((word) => other.some((one) => overlap(word, one))));
  // Kept below 1, so that the very same call always comes first.
  return (shared(first, second) + shared(second, first)) / (letters(first) + letters(second) + 1);
}
