import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import {
  addUsage,
  anthropicSubCalls,
  anthropicUsage,
  subtractUsage,
  tokensOf,
  type Usage,
} from '../../usage.ts';
import type { ModelCall } from '../transcript.ts';

const MAX_MODELS = 100;

type ByModel = Map<string, Usage>;

/** A result names a model as it was asked for, and a reply as it was served. */
const familyOf = (model = '') =>
  model
    .replace(/\[\w+\]$/, '')
    .replace(/^.*(?=claude-)/, '')
    .replace(/(?:[-@]\d{8})?(?:-v\d(?::\d)?)?$/, '');

function add(totals: ByModel, model: string | undefined, usage: Usage): void {
  const family = familyOf(model);
  if (totals.size < MAX_MODELS || totals.has(family))
    totals.set(family, addUsage(totals.get(family) ?? {}, usage));
}

function byModel(modelUsage: unknown): [string, Usage][] {
  const entries = Object.entries(pick.object(modelUsage)).slice(0, MAX_MODELS);
  return entries.map(([model, stated]) => {
    const counts = pick.object(stated);
    const usage = anthropicUsage({
      input_tokens: counts.inputTokens,
      output_tokens: counts.outputTokens,
      cache_read_input_tokens: counts.cacheReadInputTokens,
      cache_creation_input_tokens: counts.cacheCreationInputTokens,
      cache_creation: { ephemeral_1h_input_tokens: counts.cacheCreationEphemeral1hInputTokens },
      server_tool_use: { web_search_requests: counts.webSearchRequests },
    });
    return [model, { ...usage, cost_usd: pick.amount(counts.costUSD) }];
  });
}

/**
 * Sets what a session's results say it spent against the model calls that its stream showed. A stream shows a reply
 * before its output tokens are known, and leaves out advisors, side calls and a sub-agent's last call.
 */
export class Spending {
  readonly #stated: ByModel = new Map();
  readonly #counted: ByModel = new Map();
  readonly #names = new Map<string, string>();
  /** The latest `modelUsage`, which is a running total. */
  #running = new Map<string, Usage>();
  #isFirstResult = true;
  /** Of the main conversation alone. */
  #missingOutput = 0;
  #mainModel: string | undefined;
  #terms: Usage = {};

  addCall(call: ModelCall, isMain: boolean): void {
    add(this.#counted, call.model, call);
    if (!isMain || call.sub_call) return;
    this.#missingOutput -= call.completion_tokens ?? 0;
  }

  /** `model` is the main conversation's, if the stream has shown it. */
  addResult(result: JsonObject, model: string | undefined): void {
    const usage = pick.object(result.usage);
    const own = anthropicUsage(usage);
    const running = byModel(result.modelUsage);
    const covers = (total: Usage) => (total.prompt_tokens ?? 0) >= (own.prompt_tokens ?? 0);
    const exact = running.find(([, total]) => tokensOf(total) === tokensOf(own));
    this.#mainModel = (model ?? (exact ?? running.find(([, total]) => covers(total)))?.[0]) || undefined;
    this.#terms = { service_tier: own.service_tier, inference_geo: own.inference_geo };
    this.#missingOutput += own.completion_tokens ?? 0;

    // A resumed session's running total begins with its earlier runs.
    const isResumed = this.#isFirstResult && !exact && pick.object(result.subagent_stats).spawned === 0;
    let spent: [string | undefined, Usage][];
    if (result.model_usage_since_last_result) spent = byModel(result.model_usage_since_last_result);
    else if (running.length > 0 && !isResumed)
      spent = running.map(([name, total]) => [name, subtractUsage(total, this.#running.get(name) ?? {})]);
    else {
      const cost_usd =
        running.length === 0 && this.#isFirstResult ? pick.amount(result.total_cost_usd) : undefined;
      const subCalls = anthropicSubCalls(usage);
      spent = [[this.#mainModel, { ...own, cost_usd: subCalls.length > 0 ? undefined : cost_usd }]];
      for (const call of subCalls) spent.push([call.model ?? this.#mainModel, call]);
    }
    for (const [name, part] of spent) {
      add(this.#stated, name, part);
      if (name && this.#names.size < MAX_MODELS) this.#names.set(familyOf(name), name);
    }
    this.#running = new Map(running);
    this.#isFirstResult = false;
  }

  /** The main conversation's last reply takes the output tokens that its earlier ones did not show. */
  complete(call: ModelCall): ModelCall {
    const rest = this.#restOf(familyOf(call.model));
    const missing = Math.min(this.#missingOutput, rest.completion_tokens ?? 0);
    return { ...call, completion_tokens: Math.max(call.completion_tokens ?? 0, missing) };
  }

  /** For each model, what no call accounts for. */
  remainders(): ModelCall[] {
    const calls = [...this.#stated.keys()].map((family) => {
      const rest = this.#restOf(family);
      // Claude Code's cost is for all of a model's calls, so it holds only where none is counted apart.
      const counted = this.#counted.get(family);
      const cost_usd = counted && counted.cost_usd === undefined ? undefined : rest.cost_usd;
      const terms = family === familyOf(this.#mainModel) ? this.#terms : {};
      return { ...rest, ...terms, cost_usd, model: this.#names.get(family) };
    });
    this.#missingOutput = 0;
    return calls.filter((call) => tokensOf(call) > 0 || call.cost_usd || call.web_search_requests);
  }

  #restOf(family: string): Usage {
    return subtractUsage(this.#stated.get(family) ?? {}, this.#counted.get(family) ?? {});
  }
}
