// What the reader and the hook must agree on. The hook loads this before an agent's every step, so it imports little.
import type { JsonObject } from '@trimtab/events';
import { type Count, object, objects, type Render, text } from '../light-pick.ts';

/** Attached files and an editor's context come as synthetic parts. */
export const wordsOf = (parts: readonly JsonObject[]) =>
  parts.flatMap((part) => (part.type === 'text' && !part.synthetic && text(part.text)) || []).join('\n');

/** Undefined for a call that has not ended. */
export function readOpencodeResult(part: JsonObject, count: Count, render: Render) {
  const { status, output, error, metadata, attachments, time } = object(part.state);
  if (status !== 'completed' && status !== 'error') return undefined;
  const { start, end } = object(time);
  const { exit = 0 } = object(metadata);
  const markers = objects(attachments).map(({ mime, url }) =>
    render({ inlineData: { mimeType: mime, data: text(url) ?? '' } }),
  );
  return {
    output: [text(output) ?? text(error) ?? '', ...markers].join('\n'),
    // opencode answers a call of a tool that does not exist by calling one named `invalid`.
    success: status === 'completed' && count(exit) === 0 && part.tool !== 'invalid',
    duration_ms: typeof end === 'number' && typeof start === 'number' ? count(end - start) : undefined,
  };
}

/** Undefined for a reply without tokens. Older versions put many model calls in one, and keep only the last one's. */
export function readOpencodeUsage(info: JsonObject, parts: readonly JsonObject[], count: Count) {
  const steps = parts.filter((part) => part.type === 'step-finish');
  const counts = (steps.length > 1 ? steps : [info]).map(({ tokens }) => object(tokens));
  const sum = (pick: (tokens: JsonObject) => unknown) =>
    counts.reduce((all, one) => all + (count(pick(one)) ?? 0), 0);
  const [read, write] = [sum(({ cache }) => object(cache).read), sum(({ cache }) => object(cache).write)];
  const reasoning_tokens = sum(({ reasoning }) => reasoning);
  // opencode counts each kind apart. Older versions left reasoning in the output too, which their total shows.
  const prompt_tokens = sum(({ input }) => input) + read + write;
  const output = sum((tokens) => tokens.output);
  const hasReasoning = sum(({ total }) => total) === prompt_tokens + output;
  if (prompt_tokens + output === 0) return undefined;
  return {
    model: text(info.modelID),
    provider: text(info.providerID),
    prompt_tokens,
    completion_tokens: hasReasoning ? output : output + reasoning_tokens,
    cached_tokens: read,
    cache_write_tokens: write,
    reasoning_tokens,
    // It gives 0 for a model that it has no price for.
    cost_usd: typeof info.cost === 'number' && info.cost > 0 ? info.cost : undefined,
    stop_reason: text(info.finish),
  };
}

/** Undefined for a reply that did not fail, or that the user stopped. */
export function errorOf(info: JsonObject): string | undefined {
  const { name, data } = object(info.error);
  return name && name !== 'MessageAbortedError' ? (text(object(data).message) ?? text(name)) : undefined;
}
