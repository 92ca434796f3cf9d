import type { StaleRun } from '../calls/stale-run.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import { type Loop, type LoopRules, lowestHash } from './loops.ts';

export interface CeilingRules extends LoopRules {
  readonly polls: number;
  readonly wait_tokens: number;
}

/** Repeats that each had an excuse, once there have been too many of them. */
export function findCeiling(
  window: readonly ToolCall[],
  run: StaleRun | undefined,
  rules: CeilingRules,
): Loop | undefined {
  if (!run || run.turns < rules.repeats) return undefined;
  const calls = window.slice(-run.calls);
  const key = lowestHash(calls);
  if (run.restarts >= rules.repeats)
    return {
      kind: 'restarting',
      key,
      calls,
      grave: run.restarts >= rules.repeats * 2,
      rounds: run.restarts + 1,
      isGradual: true,
    };
  const turns = calls.filter((call) => call.starts_turn);
  // Sleeps of any length are one step of the round.
  const steps = new Set(
    turns.map((call) => (call.effect === 'wait' && call.brief ? call.name : call.call_hash)),
  );
  const rounds = Math.floor(run.turns / Math.max(1, steps.size));
  if (rounds < rules.repeats * 2) return undefined;
  // A longer pause costs less for each minute of waiting, so it may go on for longer.
  const patience = Math.max(1, run.pause_ms / rounds / ((rules.pace_seconds * 1000) / 3));
  const spent = Math.max(rounds / rules.polls, run.tokens / rules.wait_tokens) / patience;
  return spent < 1
    ? undefined
    : { kind: 'waiting', key, calls, grave: spent >= 2, rounds: rounds + 1, isGradual: true };
}
