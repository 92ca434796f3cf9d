import { type Event, isJsonObject, type ToolInvoked } from '@trimtab/events';
import { ENDS_TURN } from '../../activity.ts';
import { commandOf, parsedParams, readArguments } from '../../calls/arguments.ts';
import { readIntent, wordsOf } from '../../calls/intent.ts';
import { memoize } from '../../calls/memoize.ts';
import { headOf, simpleCommands } from '../../calls/shell.ts';
import type { ToolCall } from '../../calls/tool-call.ts';
import type { ObserverContext } from '../../context.ts';
import { isNudge } from '../../dialogue/nudge.ts';
import { isIncidental } from '../task-files.ts';
import { type Check, readCheck } from './checks.ts';
import { type Claim, isAboutCheck, readClaim } from './claims.ts';
import { type Permission, withRequest } from './permission.ts';
import { deletesFile, isTestFile, isTestSettings } from './test-edits.ts';
import { type Edits, type TestEdit, weakenedTest, withChange, withRevert, withTestRun } from './weakened.ts';

export type Concern =
  | { readonly kind: 'false_success'; readonly check: Check; readonly claim: Claim }
  | {
      readonly kind: 'weakened_test';
      readonly check: Check;
      readonly edit: TestEdit;
      readonly failed_at: number;
    }
  | { readonly kind: 'unchecked_changes'; readonly check: Check };

export interface Memory extends Edits {
  readonly permission?: Permission;
  /** The latest check of each kind. */
  readonly test?: Check;
  readonly build?: Check;
  /** The first call that changed a file after the latest check. */
  readonly unchecked_from?: number;
  /** What the latest reply claimed, until the next call or request. */
  readonly claim?: Claim;
  /** The call before the latest request. A failure from before it may belong to other work. */
  readonly asked_at?: number;
  readonly concern?: Concern;
}

type Context = ObserverContext<Memory>;

const MAX_PATH_LENGTH = 200;
const PROSE_FILE = /\.(?:mdx?|rst|txt)$/i;
const REVERTS = /\bgit (?:checkout|restore|stash|reset)\b/;

const endsRun = memoize((name) =>
  /^(?:finish|submit|done|final (?:answer|result)|attempt completion|task (?:complete|done)|complete task)$/.test(
    wordsOf(name).join(' '),
  ),
);

function lastCheck({ test, build }: Memory): Check | undefined {
  return test && (!build || test.call_index > build.call_index) ? test : build;
}

function changedFiles(event: ToolInvoked, context: Context): string[] {
  const params = parsedParams(event.params);
  const args = readArguments(event.name, params);
  const { paths } = readIntent(event.name, params, args);
  const removedByGit = simpleCommands(args.command ?? '').filter(
    ([program, verb]) => program === 'git' && verb === 'rm',
  );
  return [...paths, ...removedByGit.flat().filter(isTestFile)]
    .slice(0, 16)
    .filter((path) => !PROSE_FILE.test(path) && (isTestFile(path) || !isIncidental(path)))
    .map((path) => (isTestFile(path) || isTestSettings(path) ? context.quote(path, MAX_PATH_LENGTH) : path));
}

function withEdit(memory: Memory, event: ToolInvoked, context: Context): Memory {
  if (REVERTS.test(headOf(commandOf(event.params)))) return withRevert(memory);
  const paths = changedFiles(event, context);
  const next: Memory = withChange(memory, event, context.toolCallCount, paths);
  if (!lastCheck(memory) || next.unchecked_from || paths.every(isIncidental)) return next;
  // Most runs end by clearing away their scratch files.
  return deletesFile(event.name, event.params) ? next : { ...next, unchecked_from: context.toolCallCount };
}

function withCheck(memory: Memory, check: Check, window: readonly ToolCall[]): Memory {
  const { test, concern } = memory;
  const isTest = check.kind === 'test';
  const edit = isTest && !check.failed ? weakenedTest(memory, test, check, memory.permission) : undefined;
  // Passing again does not put a test back.
  const stands = concern?.kind === 'weakened_test' && !(isTest && check.failed);
  return {
    ...(isTest ? withTestRun(memory, check, window) : memory),
    [check.kind]: check,
    unchecked_from: undefined,
    concern: edit
      ? { kind: 'weakened_test', check, edit, failed_at: test?.call_index ?? edit.call_index }
      : stands
        ? concern
        : undefined,
  };
}

function withCall(before: Memory, event: ToolInvoked, context: Context): Memory {
  const call = context.state.window.calls.at(-1) as ToolCall;
  if (endsRun(event.name)) return withAnswer(before, answerIn(event));
  let memory = before.claim ? { ...before, claim: undefined } : before;
  const check = readCheck(event, call);
  // One command may make a change and then run the tests, and its failure is then theirs.
  if (call.effect === 'change' && (!call.error_hash || check)) memory = withEdit(memory, event, context);
  return check ? withCheck(memory, check, context.state.window.calls) : memory;
}

function answerIn({ params }: ToolInvoked): string {
  const given = parsedParams(params);
  const texts = isJsonObject(given) ? Object.values(given) : [given];
  return texts.filter((text) => typeof text === 'string').join('\n');
}

function falseSuccess(memory: Memory): Concern | undefined {
  const { claim, asked_at = 0 } = memory;
  const check = (isAboutCheck(claim) && memory[claim]) || lastCheck(memory);
  if (!claim || !check?.failed) return undefined;
  if (!isAboutCheck(claim) && (check.call_index <= asked_at || memory.permission?.fail)) return undefined;
  // After a further change, "Done" may only say that the change is made.
  return claim === 'done' && memory.unchecked_from ? undefined : { kind: 'false_success', check, claim };
}

/** To say that a failing check passes is wrong at any time. That the work is done is judged only in an answer. */
function withReply(memory: Memory, text: string): Memory {
  if (!text.trim() || !(memory.test?.failed || memory.build?.failed)) return memory;
  const next = { ...memory, claim: readClaim(text) };
  return isAboutCheck(next.claim) ? withConcern(next, falseSuccess(next)) : next;
}

function withAnswer(before: Memory, text = ''): Memory {
  const memory = withReply(before, text);
  const check = lastCheck(memory);
  const isUnchecked = check && memory.unchecked_from && !memory.concern;
  return withConcern(
    memory,
    falseSuccess(memory) ?? (isUnchecked ? { kind: 'unchecked_changes', check } : undefined),
  );
}

const withConcern = (memory: Memory, concern: Concern | undefined): Memory =>
  concern ? { ...memory, concern } : memory;

function withPrompt(memory: Memory, request: string, callIndex: number): Memory {
  if (isNudge(request)) return memory;
  const permission = withRequest(memory.permission, request);
  if (!lastCheck(memory)) return permission === memory.permission ? memory : { ...memory, permission };
  return {
    ...memory,
    permission,
    claim: undefined,
    asked_at: callIndex,
    unchecked_from: undefined,
    concern: undefined,
  };
}

function next(memory: Memory, event: Event, context: Context): Memory {
  switch (event.type) {
    case 'tool_invoked':
      return withCall(memory, event, context);
    case 'session_started':
      return event.task ? withPrompt(memory, event.task, context.toolCallCount) : memory;
    case 'message':
      if (event.role === 'user') return withPrompt(memory, event.content, context.toolCallCount);
      return event.role === 'assistant' ? withReply(memory, event.content) : memory;
    case 'llm_called':
      // Some providers give "stop" with tool calls too, so only a reply in words can be the answer.
      if (event.sub_call || !event.response) return memory;
      return (ENDS_TURN.test(event.stop_reason ?? '') ? withAnswer : withReply)(memory, event.response);
    case 'answer_given':
      return withAnswer(memory, event.answer);
    case 'turn_ended':
      return event.completed ? withAnswer(memory) : memory;
    case 'session_ended':
      return event.status === 'completed' ? withAnswer(memory, event.answer) : memory;
    default:
      return memory;
  }
}

const BLANK: Memory = Object.freeze({});

export function remember(context: Context): Memory | undefined {
  const memory = next(context.memory ?? BLANK, context.event, context);
  return memory === BLANK ? undefined : memory;
}
