import type { JsonObject } from '@trimtab/events';
import * as pick from '../../../pick.ts';
import { isResultBlock } from '../anthropic.ts';

// Cline sends results, its own notices and the editor's state in the user's name. What a person typed is in tags.

export const RESULT_HEADER = /^\[([\w.-]{1,128})(?: [\s\S]*?)?\] Result:\s?/;
const DETAILS = '<environment_details>';
const TODO_REMINDER = /^\s*# (?:task_progress|TODO LIST|Todo List)/;
const NOTICE =
  /^\s*(?:\[(?:ERROR|TASK RESUMPTION|NOTE)\]|Tool \[[\w.-]+\] was not executed|Skipping tool |Tool (?:\[.{0,400}\] )?was interrupted|<(?:explicit_instructions|hook_context))/;
/** How a block begins that quotes the user. Anywhere else the same tags may be part of a file. */
const QUOTES_USER =
  /^\s*(?:<(?:task|feedback|answer|user_message)>|The user (?:denied|approved|provided|has provided)|\[The user has switched|\[TASK RESUMPTION\]|New (?:instructions|message)|You seem to be having|Command is still running)/;
const USER_TAG = /<(task|feedback|answer|user_message)>/;
const FAILURE =
  /^\s*(?:Error\b|<error(?:_details)?>|The tool execution failed|The user denied|Missing (?:value for )?required|Unable to apply diff|Task was interrupted|Skipping tool |Tool \[[\w.-]+\] was not executed|Access to .{1,1000} is blocked|Command (?:failed|cancelled)|Command executed.{0,1000}(?:not successful|\nExit code: -?[1-9])|(?:<files>\s*)?<file><path>[^<]*<\/path><error>|\{"status":"(?:error|denied)")/;

export interface StatedResult {
  readonly call_id?: string;
  name?: string;
  readonly is_error?: boolean;
  readonly texts: string[];
}

export interface UserMessage {
  readonly results: StatedResult[];
  readonly typed: string[];
  readonly notices: string[];
}

export const isFailure = (output: string) => FAILURE.test(output);

function withoutDetails(text: string): string {
  const start = text.trimEnd().endsWith('</environment_details>') ? text.lastIndexOf(DETAILS) : -1;
  return start < 0 ? text : text.slice(0, start).trimEnd();
}

function typedIn(text: string): string | undefined {
  if (/^\{"status":"(?:denied|approved|guidance)"/.test(text))
    return pick.string(pick.object(pick.unpacked(text)).feedback);
  const tag = QUOTES_USER.test(text) ? USER_TAG.exec(text) : null;
  const end = tag ? text.lastIndexOf(`</${tag[1]}>`) : -1;
  return tag && end > tag.index ? text.slice(tag.index + tag[0].length, end).trim() : undefined;
}

const textsOf = (content: unknown) => (Array.isArray(content) ? content : [content]).map(pick.text);

/** `awaited` says whether a call waits for its result, which some versions write with no header. */
export function parseUserMessage({ content }: JsonObject, awaited: boolean): UserMessage {
  const { results, typed, notices }: UserMessage = { results: [], typed: [], notices: [] };
  /** The result that the next block goes on with. */
  let open: StatedResult | undefined;
  const addToResult = (result: StatedResult, text: string) => {
    const header = result.texts.length === 0 ? RESULT_HEADER.exec(text) : null;
    const body = text.slice(header?.[0].length ?? 0);
    result.name ??= header?.[1];
    if (body) result.texts.push(body);
    const words = typedIn(body);
    if (words) typed.push(words);
  };
  for (const block of Array.isArray(content) ? content : [content]) {
    const native = pick.object(block);
    if (isResultBlock(native)) {
      const result = { call_id: pick.id(native.tool_use_id), is_error: native.is_error === true, texts: [] };
      results.push(result);
      for (const text of textsOf(native.content)) addToResult(result, text);
      open = undefined;
      continue;
    }
    const text = withoutDetails(pick.text(block));
    if (!text.trim() || TODO_REMINDER.test(text)) continue;
    const words = typedIn(text);
    const isNotice = NOTICE.test(text);
    if (
      RESULT_HEADER.test(text) ||
      (awaited && results.length === 0 && typed.length === 0 && !isNotice && !words)
    ) {
      open = { texts: [] };
      results.push(open);
      addToResult(open, text);
    } else if (open && (open.texts.length === 0 || (!isNotice && !words))) addToResult(open, text);
    else if (words !== undefined) typed.push(words);
    else if (isNotice || native.type === 'text' || typeof block === 'string') {
      (isNotice || results.length + typed.length > 0 ? notices : typed).push(text);
    } else (results.at(-1)?.texts ?? typed).push(text);
  }
  return { results, typed, notices };
}
