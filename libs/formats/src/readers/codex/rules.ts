// What the reader and the hook must agree on. The hook loads this before an agent's every step, so it imports only types.
import type { JsonObject } from '@trimtab/events';

const EXIT_CODE = /^(?:Process exited with code|Exit code:) (-?\d+)$/m;
const REFUSAL = /^(?:aborted|(?:\w+ )?(?:verification )?failed\b|execution error|exec command rejected)/;

/** What the text of a call's output says about the call. */
export function readCodexOutput(output: string) {
  const [header = ''] = output.slice(0, 400).split('\nOutput:', 1);
  const exitCode = EXIT_CODE.exec(header)?.[1];
  return {
    success: exitCode === undefined ? !REFUSAL.test(output) : exitCode === '0',
    hasExitCode: exitCode !== undefined,
    seconds: /^Wall time: ([\d.]+) seconds/m.exec(header)?.[1],
  };
}

/** `count` reads one number, and gives undefined for a bad one. */
export function readCodexUsage(usage: JsonObject, count: (value: unknown) => number | undefined) {
  return {
    prompt_tokens: count(usage.input_tokens),
    completion_tokens: count(usage.output_tokens),
    cached_tokens: count(usage.cached_input_tokens),
    cache_write_tokens: count(usage.cache_write_input_tokens),
    reasoning_tokens: count(usage.reasoning_output_tokens),
  };
}

export const isFromModel = ({ type, role }: JsonObject) =>
  type === 'reasoning' || role === 'assistant' || (typeof type === 'string' && type.endsWith('_call'));

/** A token count has no id, and neither has a call of a tool that the provider runs. Their lines' times stand in. */
export const modelCallKey = (timeMs: number, totalTokens: number) => `${timeMs}:${totalTokens}`;
export const hostedCallKey = (timeMs: number, item: JsonObject) => `${timeMs}:${item.id ?? item.type}`;
