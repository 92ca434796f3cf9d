import type { ToolInvoked } from '@trimtab/events';
import { parsedParams, readArguments } from './arguments.ts';
import { withoutEcho } from './echo.ts';
import { errorKind, errorLine, passesWithTime } from './error-kinds.ts';
import { failureCount, isFailure } from './errors.ts';
import { hashText, mix } from './hash.ts';
import { isCreation, isSearch, readIntent } from './intent.ts';
import { rowsAsLines, withoutCounters } from './paging.ts';
import { scanResult } from './scan-result.ts';
import type { ToolCall } from './tool-call.ts';

const BRIEF_LENGTH = 160;
const STATUS_LENGTH = 400;
const ACKNOWLEDGEMENT_LENGTH = 16;
const NOT_YET =
  /\b(?:running|pending|queued|waiting|starting|processing|provisioning|in.progress|not (?:yet|ready)|no new output)|(?:^|(?:status|state|phase)\W{1,5})(?!nothing|missing|warning)[a-z]{3,16}ing(?:$|["'.,\n])/i;
const SERIAL = /(?<=id": ?")[^"]*|(?<![\w:.-])(?=[\w:.-]*\d)[\w:.-]{4,}/gi;

/** What OpenInference writes in place of content that it was told to hide. */
const HIDDEN = '__REDACTED__';

export const hasHiddenContent = ({ content_hidden, params, output }: ToolInvoked): boolean =>
  content_hidden === true || params === HIDDEN || output === HIDDEN;

export type CallFacts = ReturnType<typeof readCall>;

/** Reads a call's arguments and result, once. An earlier call with the same result lends what was read of its error. */
export function readCall(event: ToolInvoked, callIndex: number, earlier: readonly ToolCall[]) {
  const { name, success } = event;
  const params = event.params === HIDDEN ? undefined : parsedParams(event.params);
  const args = readArguments(name, params);
  const { effect, paths, sleepSeconds } = readIntent(name, params, args);
  const output = withoutEcho(event.output);
  const brief = output.length <= BRIEF_LENGTH;
  // Making the same thing again gives it a new number, which is no news.
  const isReceipt = brief && !args.isEmpty && args.command === undefined && isCreation(name);
  const [path] = paths;
  const isTable = args.isPaged && path === undefined && (effect === 'read' || effect === 'unknown');
  const plain = isReceipt ? output.replace(SERIAL, '0') : isTable ? rowsAsLines(output) : output;
  const scan = scanResult(effect === 'read' && path !== undefined ? withoutCounters(plain) : plain);
  // What was hidden is like nothing else.
  const isHidden = hasHiddenContent(event);
  const hidesResult = isHidden && (output === '' || output === HIDDEN);
  const result_hash = mix(hidesResult ? callIndex : scan.hash, Number(success));

  const failed = isFailure(success, output, effect, args.command !== undefined);
  const sameResult = failed
    ? earlier.findLast((old) => old.result_hash === result_hash && old.error_hash)
    : undefined;
  const error_hash = failed
    ? (sameResult?.error_hash ?? (hidesResult ? result_hash | 16 : errorKind(errorLine(output), params)))
    : 0;
  const saysNotYet = !failed && effect !== 'change' && output.length <= STATUS_LENGTH && NOT_YET.test(output);

  // "ok" from a call whose arguments were not recorded says nothing of whether it is a repeat.
  const isBareOk = effect === 'change' || (params === undefined && output.length < ACKNOWLEDGEMENT_LENGTH);
  const nameHash = hashText(name);
  // All searches of one tool look at the same thing, however they are worded.
  const subject = isSearch(name) ? 0 : args.subjectHash;
  return {
    effect,
    call_hash: mix(nameHash, args.isEmpty && (isHidden || (!failed && isBareOk)) ? callIndex : args.hash),
    result_hash,
    target_hash: path === undefined ? mix(nameHash, subject) : mix(hashText(path), 0),
    error_hash,
    failure_count: failed ? (sameResult?.failure_count ?? failureCount(output)) : 0,
    pending: failed ? passesWithTime(error_hash) : effect === 'wait' || saysNotYet,
    brief,
    isReading: !failed && (effect === 'read' || (effect === 'unknown' && (path !== undefined || isTable))),
    isTable,
    sleepSeconds,
    scan,
  };
}
