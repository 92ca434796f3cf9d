import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import type { Usage } from '../../usage.ts';

const PROMPT = /input|prompt|cache/i;
const COMPLETION = /output|completion|reasoning|thought|candidates/i;
const CACHE_READ = /cache_?read|cached/i;
const CACHE_WRITE = /cache_?(?:creation|write)|ephemeral/i;
const ONE_HOUR = /1h/;
const REASONING = /reasoning|thought/i;

/**
 * Langfuse's buckets, whose names are the sender's choice, are meant not to overlap: `input` is what no other input
 * bucket holds. Some senders break that rule, and their total shows it.
 */
export function langfuseUsage(buckets: JsonObject): Usage {
  const counts = Object.entries(buckets).map(([name, value]) => [name, pick.count(value) ?? 0] as const);
  function sum(...patterns: RegExp[]): number | undefined {
    const found = counts.filter(([name]) => patterns.every((pattern) => pattern.test(name)));
    return found.length > 0 ? found.reduce((total, [, count]) => total + count, 0) : undefined;
  }
  const [input, output, total] = [buckets.input, buckets.output, buckets.total].map(pick.count);
  const orOverlapping = (
    whole: number | undefined,
    summed: number | undefined,
    other: (number | undefined)[],
  ) =>
    whole !== undefined && total !== undefined && other.some((count) => whole + (count ?? 0) === total)
      ? whole
      : summed;
  const [prompt, completion] = [sum(PROMPT), sum(COMPLETION)];
  return {
    prompt_tokens: orOverlapping(input, prompt, [output, completion]),
    completion_tokens: orOverlapping(output, completion, [input, prompt]),
    cached_tokens: sum(CACHE_READ),
    cache_write_tokens: sum(CACHE_WRITE),
    cache_write_1h_tokens: sum(CACHE_WRITE, ONE_HOUR),
    reasoning_tokens: sum(REASONING),
    service_tier: ['priority', 'flex'].find((tier) => buckets[`input_${tier}`]),
  };
}
