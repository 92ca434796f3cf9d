// What the reader and the hook must agree on. The hook loads this before an agent's every step, so it imports little.
import type { Json, JsonObject } from '@trimtab/events';
import { digest } from '../hook-ids.ts';
import { type Count, object, objects, type Render, text } from '../light-pick.ts';

/** The shell's number is new for every command, and would make each result look like news. */
const SHELL_END = /\n?<(?:shellId: \S+ completed|exited) with exit code (-?\d+)>$/;
const HOUR_SECONDS = 3600;

/** Copilot takes a command that exits with an error for a call that succeeded. */
export function resultOf(shown: string, succeeded: boolean, attachments: unknown, render: Render) {
  const exitCode = Number(SHELL_END.exec(shown)?.[1] ?? 0);
  const markers = objects(attachments).map(({ mimeType, data, assetId, byteLength }) =>
    render({ inlineData: { mimeType, data: text(data) ?? text(assetId) ?? '', byteLength } }),
  );
  return {
    output: [shown.replace(SHELL_END, exitCode ? `\nExit code ${exitCode}` : ''), ...markers].join('\n'),
    success: succeeded && exitCode === 0,
  };
}

/** Some versions give a call's arguments as JSON text. */
export function paramsOf(given: Json | undefined): Json | undefined {
  if (typeof given !== 'string') return given;
  try {
    return object(JSON.parse(given));
  } catch {
    return given;
  }
}

/** A hook's input names no call. The file has the same input, so its time and the JSON of [name, arguments] stand in. */
export const hookCallKey = (time: string, call: string) => `${time}:${digest(call)}`;

export function readCopilotUsage(usage: JsonObject, count: Count) {
  const cache_write_tokens = count(usage.cacheWriteTokens);
  return {
    model: text(usage.model),
    request_id: text(usage.apiCallId),
    prompt_tokens: count(usage.inputTokens),
    completion_tokens: count(usage.outputTokens),
    cached_tokens: count(usage.cacheReadTokens),
    cache_write_tokens,
    cache_write_1h_tokens: (usage.cacheTtlSeconds === HOUR_SECONDS && cache_write_tokens) || undefined,
    reasoning_tokens: count(usage.reasoningTokens),
    context_budget: count(usage.maxPromptTokens),
    stop_reason: text(usage.finishReason),
    duration_ms: count(usage.duration),
  };
}
