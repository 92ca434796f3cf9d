import type { ToolCall } from '../calls/tool-call.ts';

export const DEFAULT_PAUSE_SECONDS = 30;

/**
 * Whether the agent let time pass between two calls of the window, so that asking again was fair.
 * The plainer it is that it waits for something, the shorter the pause that will do.
 */
export function hasWaited(
  calls: readonly ToolCall[],
  from: number,
  to: number,
  pauseSeconds: number,
): boolean {
  const again = calls[to] as ToolCall;
  const pauseMs = pauseSeconds * 1000;
  let longest = 0;
  let total = 0;
  for (let i = from + 1; i <= to; i++) {
    const { pause_ms, sleeps } = calls[i] as ToolCall;
    if (sleeps) return true;
    longest = Math.max(longest, pause_ms);
    total += pause_ms;
  }
  if (!again.pending) {
    // After a failure a long gap is more often a slow build or hard thought, unless only that call is made.
    const isRetry = to === from + 1 && again.call_hash === calls[from]?.call_hash;
    return longest >= pauseMs * (!again.error_hash ? 1 : isRetry ? 1.5 : 8);
  }
  // Backing off starts with short pauses, each well above the last.
  const before = (calls[from] as ToolCall).pause_ms;
  const backsOff = again.error_hash !== 0 && before > 0 && longest >= 4000 && longest >= before * 1.8;
  return backsOff || longest >= pauseMs / 3 || total >= pauseMs / 2;
}
