import type { BaselineGiven } from '@trimtab/events';
import type { ObserverContext } from '../context.ts';
import { trusted } from '../guard.ts';
import type { Observer } from '../observer.ts';
import { counted, dollars, duration, grouped } from '../wording.ts';

type Limits = Pick<BaselineGiven, 'runs' | 'tool_calls' | 'cost_usd' | 'seconds'>;

/** What the run has done, and the figure that it has passed. Undefined while it has passed none. */
function passed({ memory, state, budget }: ObserverContext<Limits>): [string, string] | undefined {
  const { tool_calls = Infinity, cost_usd = Infinity, seconds = Infinity } = memory ?? {};
  const { elapsed_seconds = 0 } = budget;
  if (state.call_index > tool_calls)
    return [`made ${counted(state.call_index, 'tool call')}`, `made at most ${tool_calls}`];
  if (state.usage.cost_usd > cost_usd)
    return [`cost ${dollars(state.usage.cost_usd)}`, `cost at most ${dollars(cost_usd)}`];
  if (elapsed_seconds > seconds)
    return [`taken ${duration(elapsed_seconds)}`, `took at most ${duration(seconds)}`];
  return undefined;
}

export const baseline: Observer<Limits> = trusted({
  name: 'Baseline',
  defaultTrigger: { on_every_call: true, on_change: true },
  remember({ event, memory }) {
    if (event.type !== 'baseline_given') return memory;
    const { runs, tool_calls, cost_usd, seconds } = event;
    return { runs, tool_calls, cost_usd, seconds };
  },
  hasChanged: ({ event }) => event.type === 'llm_called' || event.type === 'baseline_given',
  observe(context) {
    const words = passed(context);
    if (!words) return undefined;
    const runs = grouped(context.memory?.runs ?? 0);
    const summary = `This run has ${words[0]}. Of this agent's last ${runs} runs that went well, 98% ${words[1]}.`;
    return { severity: 'caution', pattern: 'baseline', summary };
  },
});
