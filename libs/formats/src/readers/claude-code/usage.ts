// The hook loads this before an agent's every step, so it imports nothing that takes time to load.
import type { JsonObject } from '@trimtab/events';
import { serviceTier } from '@trimtab/events/service-tier';

/** Reads one number, and gives undefined for a bad one. */
type Count = (value: unknown) => number | undefined;

const isObject = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null;
const nameOf = (value: unknown) => (typeof value === 'string' && value ? value : undefined);

const ANYWHERE = new Set<unknown>(['global', 'not_available']);
const geoOf = ({ inference_geo }: JsonObject) =>
  ANYWHERE.has(inference_geo) ? undefined : nameOf(inference_geo);
const field = (holder: unknown, name: string) => (isObject(holder) ? holder[name] : undefined);

/** Bedrock answers with Anthropic's name for a model, but its own name decides the price. */
export function billedModel(served: string | undefined, requested: unknown): string | undefined {
  const name = nameOf(requested);
  return !served || (name?.includes(served) && /(?:^|[./])anthropic\./.test(name)) ? name : served;
}

/** Anthropic's input count leaves out what was read from or written to the cache. */
function tokensOf(parts: readonly JsonObject[], count: Count) {
  const sum = (values: readonly unknown[]) => {
    const counts = values.map(count).filter((value) => value !== undefined);
    return counts.length > 0 ? counts.reduce((a, b) => a + b) : undefined;
  };
  const total = (name: string) => sum(parts.map((part) => part[name]));
  const forAnHour = sum(parts.map((part) => field(part.cache_creation, 'ephemeral_1h_input_tokens')));
  const cached_tokens = total('cache_read_input_tokens');
  const written = total('cache_creation_input_tokens');
  return {
    prompt_tokens: (total('input_tokens') ?? 0) + (cached_tokens ?? 0) + (written ?? 0),
    completion_tokens: total('output_tokens'),
    cached_tokens,
    cache_write_tokens: written,
    cache_write_1h_tokens: Math.min(forAnHour ?? 0, written ?? 0) || undefined,
  };
}

/** Tells the passes of the model that answered from those that the top-level counts leave out. */
function splitIterations(usage: JsonObject) {
  const all = Array.isArray(usage.iterations) ? usage.iterations.filter(isObject) : [];
  const fallback = all.find(({ type }) => type === 'fallback_message');
  const isDeclined = ({ type, model }: JsonObject) =>
    type === 'message' && fallback !== undefined && model !== fallback.model;
  const isOwn = (pass: JsonObject) => pass === fallback || (pass.type === 'message' && !isDeclined(pass));
  // A model that declines before it writes anything is not billed.
  const others = all.filter((pass) => !isOwn(pass) && (!isDeclined(pass) || pass.output_tokens));
  return { own: all.filter(isOwn), others };
}

/** What the model that answered used. */
export function readAnthropicUsage(usage: JsonObject, count: Count) {
  const stated = tokensOf([usage], count);
  const summed = tokensOf(splitIterations(usage).own, count);
  // Of several passes, the top level may have only the first one's input, or only its split of the cache writes.
  const fuller = summed.prompt_tokens > stated.prompt_tokens ? summed : stated;
  const forAnHour = Math.max(stated.cache_write_1h_tokens ?? 0, summed.cache_write_1h_tokens ?? 0);
  const reasoning_tokens = count(field(usage.output_tokens_details, 'thinking_tokens'));
  return {
    ...fuller,
    cache_write_1h_tokens: forAnHour || undefined,
    completion_tokens: stated.completion_tokens ?? summed.completion_tokens,
    ...(reasoning_tokens ? { reasoning_tokens } : {}),
    service_tier: serviceTier(usage.speed, usage.service_tier),
    inference_geo: geoOf(usage),
    web_search_requests: count(field(usage.server_tool_use, 'web_search_requests')) || undefined,
  };
}

/**
 * The other model calls that a reply was billed for: an advisor's, a compaction of the history, and that of a model
 * which declined. One that names no model ran on the reply's own.
 */
export function readAnthropicSubCalls(usage: JsonObject, count: Count) {
  return splitIterations(usage).others.map((pass) => ({
    ...tokensOf([pass], count),
    model: nameOf(pass.model),
    // An advisor runs at the standard speed, whatever the reply's.
    service_tier: serviceTier(pass.type === 'advisor_message' ? pass.speed : usage.speed, usage.service_tier),
    inference_geo: geoOf(usage),
    sub_call: true,
  }));
}

/** What the hook and the reader both key such a call by. */
export const subCallKey = (replyId: string, index: number) => `${replyId}:${index + 1}`;
