import { isJsonObject, type Json, type JsonObject, LIMITS } from '@trimtab/events';
import { hashLongText, hashText, mix } from './hash.ts';
import { memoize } from './memoize.ts';
import { withoutRange } from './paging.ts';

const ROLES = {
  /** The model's remarks on why it makes the call. */
  commentary:
    /^(?:thoughts?|thinking|reason(?:ing)?|rationale|explanation|justification|scratchpad|intent|purpose|why)$/,
  /** Commentary beside a command, and content anywhere else. */
  caption: /^(?:description|summary|notes?|comment)$/,
  nonce:
    /^(?:|\w{0,12}nonce|x?idempotency(?:key|token)|clienttoken|cachebust(?:er)?|signature|attempt|(?:tool)?(?:call|use)id)$/,
  /** A nonce, unless the tool is about requests or traces. */
  tag: /^x?(?:client)?(?:request|req|trace|span|correlation)id$/,
  clock: /^(?:\w{0,12}timestamp|ts|now|(?:request|client)time|(?:sent|requested|issued)at)$/,
  range:
    /^(?:offset|limit|(?:start|end|from|to|first|last|max|num)(?:lines?|rows?|index|byte)?|lines?|(?:view|line)?range|count|length)$/,
  page: /^(?:page(?:size|number|num|no|index)?|perpage|skip|take|top|row(?:offset|count|limit))$/,
  path: /^(?:(?:target|absolute|relative|notebook)?(?:file|path|filepath|filename))$/,
  command: /^(?:command|cmd|script|commandline)$/,
  action: /^(?:action|operation|op|method|mode)$/,
  /** What an editing tool writes. */
  content:
    /^(?:(?:new|file)(?:str|string|text|content|source)|contents?|edits|patch|diff|replacement|codeedit)$/,
} as const;
type Role = keyof typeof ROLES | 'other';

/** What an argument is for, by its name in any case style. */
const roleOf = memoize((key): Role => {
  const plain = key.toLowerCase().replace(/[-_]/g, '');
  return (Object.keys(ROLES) as (keyof typeof ROLES)[]).find((role) => ROLES[role].test(plain)) ?? 'other';
});

export interface Arguments {
  readonly hash: number;
  /** The same without offsets and limits. */
  readonly subjectHash: number;
  readonly isEmpty: boolean;
  /** They ask for a part of something, by offset, limit or page. */
  readonly isPaged: boolean;
  readonly path?: string;
  readonly command?: string;
  readonly action?: string;
  readonly hasContent: boolean;
}

/** Models send arguments as JSON text, and some hosts pass that on unparsed. */
export function parsedParams(params: Json | undefined): Json | undefined {
  if (typeof params !== 'string' || !/^\s{0,16}[{[]/.test(params)) return params;
  try {
    return JSON.parse(params);
  } catch {
    return params;
  }
}

export function readArguments(toolName: string, params: Json | undefined): Arguments {
  if (isJsonObject(params)) return readFields(toolName, params, 0);
  const hash = hashValue(toolName, params ?? null, 0);
  const command = typeof params === 'string' ? params : undefined;
  const whole = command && withoutRange(command);
  const isPaged = whole !== command;
  const subjectHash = isPaged ? hashValue(toolName, whole ?? null, 0) : hash;
  return { hash, subjectHash, isEmpty: !params && params !== 0, isPaged, command, hasContent: false };
}

function readFields(toolName: string, fields: JsonObject, depth: number): Arguments {
  // Sums, so that the order of keys does not matter.
  let subject = 0;
  let range = 0;
  let incidental = 0;
  // What the subject changes by when it loses the pages and offsets that are not among the ranges.
  let unpaged = 0;
  let path: string | undefined;
  let command: string | undefined;
  let action: string | undefined;
  let hasContent = false;
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (value === undefined || value === null) continue;
    const role = roleOf(key);
    const hash = mix(
      hashText(key),
      role === 'content' && typeof value === 'string'
        ? hashLongText(value)
        : hashValue(toolName, value, depth + 1),
    );
    if (isIncidental(toolName, fields, key, role)) incidental = (incidental + hash) | 0;
    else if (role === 'range' && typeof value !== 'string') range = (range + hash) | 0;
    else subject = (subject + hash) | 0;
    unpaged = (unpaged + pagingIn(key, role, value, hash)) | 0;
    if (role === 'content') hasContent = true;
    else if (role === 'command') command ??= commandText(value);
    else if (role === 'path' && typeof value === 'string') path ??= value;
    else if (role === 'action' && typeof value === 'string') action ??= value;
  }
  // For a tool that takes nothing but a thought, the thought is the call.
  const hash = subject || range ? mix(subject, range) : depth === 0 ? incidental : 0;
  const isPaged = range !== 0 || unpaged !== 0;
  const subjectHash = (subject + unpaged) | 0;
  return { hash, subjectHash, isEmpty: hash === 0, isPaged, path, command, action, hasContent };
}

function pagingIn(key: string, role: Role, value: Json, hash: number): number {
  if (role === 'page' || (role === 'range' && typeof value === 'string')) return -hash;
  if (typeof value !== 'string' || (role !== 'other' && role !== 'command')) return 0;
  const whole = withoutRange(value);
  return whole === value ? 0 : mix(hashText(key), hashLongText(normalText(whole))) - hash;
}

/** The `command` of `readArguments`, without the cost of its fingerprints. */
export function commandOf(given: Json | undefined): string | undefined {
  const params = parsedParams(given);
  if (!isJsonObject(params)) return typeof params === 'string' ? params : undefined;
  const key = Object.keys(params).find((one) => roleOf(one) === 'command');
  return key === undefined ? undefined : commandText(params[key] ?? null);
}

function commandText(value: Json): string | undefined {
  if (typeof value === 'string') return value;
  if (!Array.isArray(value) || !value.every((part) => typeof part === 'string')) return undefined;
  // ["bash", "-lc", "the command"]
  return value.length === 3 && /^-\w?c$/.test(value[1] as string) ? value[2] : value.join(' ');
}

function isIncidental(toolName: string, fields: JsonObject, key: string, role: Role): boolean {
  if (role === 'commentary' || role === 'nonce') return true;
  if (role === 'tag') return !/request|trace|span/i.test(toolName);
  if (role === 'clock') {
    const value = fields[key];
    return (
      (typeof value === 'string' || typeof value === 'number') &&
      /^(?:\d{10}|\d{4}-\d\d-\d\d.\d\d:)/.test(`${value}`)
    );
  }
  return role === 'caption' && (fields.command ?? fields.cmd) !== undefined;
}

function hashValue(toolName: string, value: Json, depth: number): number {
  if (typeof value === 'string') return hashLongText(normalText(value));
  if (typeof value !== 'object' || value === null) return mix(hashText(String(value)), 1);
  // Arguments that came as JSON text have not been through the check on nesting.
  if (depth > LIMITS.jsonDepth) return 0;
  if (isJsonObject(value)) return readFields(toolName, value, depth).hash;
  let hash = 2;
  for (const item of value) hash = mix(hash, hashValue(toolName, item ?? null, depth + 1));
  return hash;
}

const MAX_COMMAND_LENGTH = 1000;
const MAY_HOLD_NONCE = /=\d{9}|nonce|-[Ii][Dd]:|-[Kk]ey:/;
const INLINE_NONCE =
  /([?&](?:_|t|ts|cb|timestamp)=)\d{9,}|(nonce"?[=:] ?"?|(?:request-id|idempotency-key): ?)[\w-]+/gi;

/** Evens out a command's spacing, leading comments and nonces. In text of several lines, spacing has meaning. */
function normalText(text: string): string {
  if (text.length > MAX_COMMAND_LENGTH) return text;
  let bare = text.trim();
  if (bare.startsWith('# ')) bare = bare.replace(/^(?:# [^\n]*\n)+/, '');
  if (bare.includes('\n')) return text;
  if (bare.includes('  ')) bare = bare.replace(/ {2,}/g, ' ');
  const hasFields = bare.includes('=') || bare.includes(':');
  return hasFields && MAY_HOLD_NONCE.test(bare) ? bare.replace(INLINE_NONCE, '$1$2') : bare;
}
