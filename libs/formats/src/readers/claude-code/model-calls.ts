import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { anthropicSubCalls, anthropicUsage } from '../../usage.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import type { ModelCall } from '../transcript.ts';
import { messageOf } from './lines.ts';
import { billedModel, subCallKey } from './usage.ts';

/** The model calls that the lines of one reply stand for: its own, and then an advisor's and the like. */
export function modelCallsOf(parts: readonly JsonObject[]): ModelCall[] {
  const last = parts.at(-1) ?? {};
  const message = messageOf(last);
  const outputOf = (usage: JsonObject) => pick.count(usage.output_tokens) ?? 0;
  const usage = parts
    .map((part) => pick.object(messageOf(part).usage))
    .reduce((a, b) => (outputOf(a) > outputOf(b) ? a : b));
  const served = message.model === '<synthetic>' ? undefined : pick.string(message.model);
  const model = served && billedModel(served, last.requestedModel);
  const replyId = pick.string(message.id);
  const own = {
    ...anthropicUsage(usage),
    model,
    request_id: pick.id(last.requestId),
    stop_reason: pick.string(message.stop_reason),
    hookId: replyId && HOOK_IDS.modelCall(replyId),
  };
  const subCalls = anthropicSubCalls(usage).map((call, index) => ({
    ...call,
    model: call.model ?? model,
    hookId: replyId && HOOK_IDS.modelCall(subCallKey(replyId, index)),
  }));
  return [own, ...subCalls].map((call) => ({ ...call, provider: 'anthropic' }));
}
