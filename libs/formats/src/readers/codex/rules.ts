// What the reader and the hook must agree on. The hook loads this before an agent's every step, so it imports little.
import type { JsonObject } from '@trimtab/events';
import { serviceTier } from '@trimtab/events/service-tier';
import { type Count, object } from '../light-pick.ts';

const EXIT_CODE = /^(?:Process exited with code|Exit code:) (-?\d+)$/m;
const REFUSAL = /^(?:aborted|(?:\w+ )?(?:verification )?failed\b|execution error|exec command rejected)/;
const LATER_REFUSAL =
  /^(?:unsupported (?:custom tool )?call: |patch rejected|Wall time: .*\naborted by user)/;
const CALL_ENDS = new Set<unknown>(['exec_command_end', 'patch_apply_end', 'mcp_tool_call_end']);
const REQUEST_HEADING = /^## My request(?: for Codex)?:/m;
/** Under the ten minutes after which an import takes a file to be finished. */
const LONG_WAIT_MS = 9 * 60_000;

/** What the text of a call's output says about the call. `wasSuccess` is what release 0.1.0 made of it. */
export function readCodexOutput(output: string) {
  const [header = ''] = output.slice(0, 400).split('\nOutput:', 1);
  const exitCode = EXIT_CODE.exec(header)?.[1];
  const wasSuccess = exitCode === undefined ? !REFUSAL.test(output) : exitCode === '0';
  return {
    success: wasSuccess && !LATER_REFUSAL.test(header),
    wasSuccess,
    hasExitCode: exitCode !== undefined,
    seconds: /^Wall time: ([\d.]+) seconds/m.exec(header)?.[1],
  };
}

/** The call whose end an event reports. Current versions write a completed item in place of an end event. */
export function endedCall(event: JsonObject): { id: string; end: JsonObject } | undefined {
  const item = object(event.item);
  if (CALL_ENDS.has(event.type) && typeof event.call_id === 'string')
    return { id: event.call_id, end: event };
  const isCall = event.type === 'item_completed' && item.status;
  return isCall && typeof item.id === 'string' ? { id: item.id, end: item } : undefined;
}

export function hasFailed(end: JsonObject): boolean {
  const result = object(end.result);
  const fault = end.exit_code || end.error || result.Err || result.isError || object(result.Ok).isError;
  return Boolean(fault) || end.success === false || end.status === 'failed' || end.status === 'declined';
}

/** An editor puts its open files and selection before the prompt, under headings. */
export function withoutEditorContext(prompt: string): string {
  const heading = /^\s*[#<]/.test(prompt) ? REQUEST_HEADING.exec(prompt) : null;
  return (heading && prompt.slice(heading.index + heading[0].length).trim()) || prompt;
}

export function readCodexUsage(usage: JsonObject, count: Count) {
  return {
    prompt_tokens: count(usage.input_tokens),
    completion_tokens: count(usage.output_tokens),
    cached_tokens: count(usage.cached_input_tokens),
    cache_write_tokens: count(usage.cache_write_input_tokens),
    reasoning_tokens: count(usage.reasoning_output_tokens),
  };
}

/** The service tier that holds after a line with this payload. Codex sends its "fast" as OpenAI's "priority". */
export function tierAfter(payload: JsonObject, before: string | undefined): string | undefined {
  const settings = payload.type === 'thread_settings_applied' ? object(payload.thread_settings) : undefined;
  const stated = settings
    ? settings.service_tier
    : (payload.service_tier ?? object(payload.info).service_tier);
  if (!settings && stated == null) return before;
  const tier = serviceTier(stated);
  return tier === 'fast' ? 'priority' : tier;
}

/** A fork that does not copy its parent's history still starts from its total, and may send that before any call. */
export function hasEarlierCalls({ total_token_usage, last_token_usage }: JsonObject): boolean {
  const [total, last] = [object(total_token_usage).input_tokens, object(last_token_usage).input_tokens];
  return typeof total === 'number' && typeof last === 'number' && total > last;
}

export const isFromModel = ({ type, role }: JsonObject) =>
  type === 'reasoning' || role === 'assistant' || (typeof type === 'string' && type.endsWith('_call'));

/** A reply's usage record. Its token count follows once its calls have returned, so a killed run has none. */
export interface UsageRecord {
  readonly response_id: string;
  readonly time_ms: number;
}

/**
 * A token count has no id, so its line's time stands in. After a long wait an import may have counted the
 * reply by its usage record, and the count then goes by the same id.
 */
export const modelCallKey = (timeMs: number, totalTokens: number, record?: UsageRecord) =>
  record && timeMs - record.time_ms > LONG_WAIT_MS ? record.response_id : `${timeMs}:${totalTokens}`;

/** A call of a tool that the provider runs has no id either. */
export const hostedCallKey = (timeMs: number, item: JsonObject) => `${timeMs}:${item.id ?? item.type}`;
