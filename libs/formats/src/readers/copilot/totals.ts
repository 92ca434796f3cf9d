import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { subtractUsage, tokensOf, type Usage } from '../../usage.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import type { Transcript } from '../transcript.ts';
import { readCopilotUsage } from './rules.ts';

/** Tokens in a file without usage records: each reply states its output, and each exit the totals of each model. */
export class Totals {
  /** Replies since the last exit, whose prompt tokens are therefore unknown. */
  hasOpenReplies = false;
  /** The output that replies have stated since the last exit, by model. */
  readonly #output = new Map<string | undefined, number>();
  #last: { startedAt: unknown; models: Map<string, Usage> } | undefined;

  reply(transcript: Transcript, message: JsonObject, key: string): void {
    const completion_tokens = pick.count(message.outputTokens) ?? 0;
    this.hasOpenReplies = true;
    this.#output.set(transcript.model, (this.#output.get(transcript.model) ?? 0) + completion_tokens);
    transcript.count({ completion_tokens, hookId: HOOK_IDS.modelCall(key) }, key);
  }

  /** Gives what each model has used beyond what is counted. */
  exit(shutdown: JsonObject): [string, Usage][] {
    const metrics = Object.entries(pick.object(shutdown.modelMetrics));
    const models = new Map<string, Usage>(
      metrics.map(([model, value]) => [
        model,
        readCopilotUsage(pick.object(pick.object(value).usage), pick.count),
      ]),
    );
    // Some versions count from the session's start, and others from the latest resume.
    const last = this.#last;
    const goesOn =
      last?.startedAt !== undefined &&
      last.startedAt === shutdown.sessionStartTime &&
      [...last.models].every(([model, usage]) => tokensOf(models.get(model) ?? {}) >= tokensOf(usage));
    let unplaced = [...this.#output].reduce(
      (sum, [model, n]) => (model && models.has(model) ? sum : sum + n),
      0,
    );
    const rests = [...models].map(([model, total]): [string, Usage] => {
      const spent = subtractUsage(total, (goesOn && last.models.get(model)) || {});
      const rest = subtractUsage(spent, { completion_tokens: this.#output.get(model) });
      const placed = Math.min(unplaced, rest.completion_tokens ?? 0);
      unplaced -= placed;
      const completion_tokens = (rest.completion_tokens ?? 0) - placed;
      // Reasoning is a part of the output, most of which the replies have counted.
      const reasoning_tokens = Math.min(rest.reasoning_tokens ?? 0, completion_tokens);
      return [model, { ...rest, completion_tokens, reasoning_tokens }];
    });
    this.#last = { startedAt: shutdown.sessionStartTime, models };
    this.#output.clear();
    this.hasOpenReplies = false;
    return rests.filter(([, rest]) => tokensOf(rest) > 0);
  }
}
