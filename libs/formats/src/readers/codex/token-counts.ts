import type { JsonObject, Micros } from '@trimtab/events';
import { FIRST_READ_AS } from '../../content-id.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { subtractUsage, tokensOf, type Usage } from '../../usage.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import type { Transcript } from '../transcript.ts';
import { hasEarlierCalls, modelCallKey, readCodexUsage, type UsageRecord } from './rules.ts';

export const usageOf = (usage: unknown): Usage => readCodexUsage(pick.object(usage), pick.count);
export const millisOf = (time: Micros | undefined) => Math.floor((time ?? 0) / 1000);

const hasMoved = (total: Usage, before: Usage) =>
  tokensOf(total) !== 0 && tokensOf(total) !== tokensOf(before);

/** Turns a thread's running total into model calls. */
export class TokenCounts {
  service_tier: string | undefined;
  /** It is a fork that has yet to call the model, or to show the total that it starts from. */
  mayInherit: boolean;
  readonly #output: Output;
  readonly #transcript: Transcript;
  readonly #provider: string | undefined;
  #total: Usage = {};
  /** Release 0.1.0 did not follow the total through a copy. */
  #releasedTotal: Usage = {};
  #uncounted: (UsageRecord & { usage: Usage; time: Micros | undefined }) | undefined;

  constructor(output: Output, transcript: Transcript, meta: JsonObject) {
    this.#output = output;
    this.#transcript = transcript;
    this.#provider = pick.string(meta.model_provider);
    this.mayInherit = Boolean(meta.forked_from_id);
  }

  /** Takes a count from a copy of the parent's history. */
  inherit(info: JsonObject, wasKnownCopy: boolean): void {
    const total = usageOf(info.total_token_usage);
    if (tokensOf(total) === 0) return;
    this.#total = total;
    this.mayInherit = false;
    if (!wasKnownCopy) this.#releasedTotal = total;
  }

  record(record: JsonObject): void {
    this.flush();
    const { time } = this.#transcript;
    const response_id = pick.id(record.response_id);
    this.mayInherit = false;
    if (response_id)
      this.#uncounted = { response_id, time, time_ms: millisOf(time), usage: usageOf(record.usage) };
  }

  /** Counts a reply whose token count never came. */
  flush(): void {
    if (!this.#uncounted) return;
    const { response_id, usage, time } = this.#uncounted;
    this.#uncounted = undefined;
    const { model } = this.#transcript;
    const call = { ...usage, ...this.#billing, model, hookId: HOOK_IDS.modelCall(response_id) };
    if (tokensOf(usage) > 0) this.#transcript.add({ type: 'llm_called', ...call }, response_id, time);
  }

  /** The count is sent again whenever rate limits change, so only a total that has moved is a model call. */
  count(info: JsonObject): boolean {
    const total = usageOf(info.total_token_usage);
    if (tokensOf(total) === 0) return false;
    const since = (before: Usage) =>
      info.last_token_usage ? usageOf(info.last_token_usage) : subtractUsage(total, before);
    const [usage, released] = [since(this.#total), since(this.#releasedTotal)];
    const isCall = hasMoved(total, this.#total) && !(this.mayInherit && hasEarlierCalls(info));
    if (isCall) {
      const key = modelCallKey(millisOf(this.#transcript.time), tokensOf(total), this.#uncounted);
      const context_budget = pick.count(info.model_context_window) || undefined;
      const ids = {
        hookId: HOOK_IDS.modelCall(key),
        [FIRST_READ_AS]: info.last_token_usage ? undefined : released,
      };
      this.#transcript.count({ ...usage, ...this.#billing, context_budget, ...ids });
      this.#uncounted = undefined;
    } else if (hasMoved(total, this.#releasedTotal) && tokensOf(released) > 0)
      this.#output.takePosition(this.#transcript.identity.session_id);
    this.#total = total;
    this.#releasedTotal = total;
    this.mayInherit = false;
    return isCall;
  }

  get #billing() {
    return { provider: this.#provider, service_tier: this.service_tier };
  }
}
