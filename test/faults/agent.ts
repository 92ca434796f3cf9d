import type { EventJson } from '@trimtab/events';
import type { Random } from './random.ts';

const START_MS = Date.UTC(2026, 0, 5);

/**
 * A made-up session of that many events. It loops, fails and spends its budget often, so that a lost, doubled
 * or misplaced event changes the assessments that follow.
 */
export function sessionEvents(
  random: Random,
  session_id: string,
  length: number,
  startMs = START_MS,
): EventJson[] {
  let timeMs = startMs;
  let habit = { command: 'ls', success: true };
  return Array.from({ length }, (_, index): EventJson => {
    timeMs += random.below(20_000);
    const envelope = { session_id, event_id: `e${index}`, timestamp: timeMs };
    if (index === 0)
      return {
        ...envelope,
        type: 'session_started',
        task: 'Fix the build',
        budget: { max_tool_calls: length, max_tokens: 400 * length },
      };
    if (random.chance(0.2))
      return {
        ...envelope,
        type: 'llm_called',
        model: 'gpt-4o',
        prompt_tokens: random.below(3000),
        completion_tokens: random.below(300),
      };
    if (random.chance(0.2)) habit = { command: `make part${random.below(5)}`, success: random.chance(0.4) };
    const { command, success } = habit;
    return {
      ...envelope,
      type: 'tool_invoked',
      name: 'bash',
      params: { command },
      output: `${command}: ${success ? 'done' : 'error 2'}`,
      success,
    };
  });
}
