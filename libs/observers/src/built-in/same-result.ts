import { isJsonObject, type ToolInvoked } from '@trimtab/events';
import { commandOf, parsedParams } from '../calls/arguments.ts';
import { withoutEcho } from '../calls/echo.ts';
import { pathsOf } from '../calls/intent.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { Loop, LoopRules } from './loops.ts';

const SUBSTANTIAL_LENGTH = 100;
const MAX_LOOKS = 2;
/** How a result begins when it only says that the call was taken, or that there was nothing to find. */
const ACKNOWLEDGES =
  /\b(?:ok|success\w*|true|done|accepted|queued|thank|pass(?:ed)?|valid|clean|up.to.date)\b|\b(?:has|have) been \w+ed\b|\b(?:was|were) \w+ed\b|^\W{0,4}\w+ed\b|\bno (?:\w+ ){0,2}(?:results?|match\w*|issues|problems|errors|found)\b|nothing (?:found|to)/i;
const DOES_NOTHING = /^(?:(?:echo|printf)(?: [^|<>$`;&\n]{0,200})?|true|:)$/;

/** One tool that keeps giving one result to new arguments. */
export function findSameResult(
  calls: readonly ToolCall[],
  event: ToolInvoked,
  rules: LoopRules,
): Loop | undefined {
  const last = calls.at(-1) as ToolCall;
  if (
    last.error_hash ||
    last.pending ||
    last.repeated ||
    (last.effect !== 'read' && last.effect !== 'unknown')
  )
    return undefined;
  const alike: ToolCall[] = [];
  for (let i = calls.length - 1, looks = 0; i >= 0 && looks <= MAX_LOOKS; i--) {
    const call = calls[i] as ToolCall;
    if (call.name === last.name && call.result_hash === last.result_hash) {
      if (call.starts_turn) alike.push(call);
      looks = 0;
    } else if (call.effect === 'read' && call.name !== last.name) looks++;
    else break;
    if (call.starts_prompt) break;
  }
  const needed = rules.repeats + 2;
  if (alike.length < needed || alike[0] !== last || !isNoAnswer(event, alike)) return undefined;
  return {
    kind: 'same_result',
    key: last.result_hash,
    calls: alike.reverse(),
    grave: alike.length >= needed * 2,
  };
}

function isNoAnswer(event: ToolInvoked, alike: readonly ToolCall[]): boolean {
  if (DOES_NOTHING.test(commandOf(event.params)?.trim() ?? '')) return true;
  const output = withoutEcho(event.output).trim();
  if (output.length < SUBSTANTIAL_LENGTH || ACKNOWLEDGES.test(output.slice(0, SUBSTANTIAL_LENGTH)))
    return false;
  // Different files may well have the same content.
  const namesFile = isJsonObject(parsedParams(event.params)) && pathsOf(event).length > 0;
  return !namesFile || alike.every((call) => call.target_hash === alike[0]?.target_hash);
}
