import { REMARK_TYPES } from '@trimtab/events';
import type { ObserverContext } from '../context.ts';
import { trusted } from '../guard.ts';
import type { Observer, Report } from '../observer.ts';
import type { SessionState } from '../state.ts';
import { deadlineOf } from '../usage.ts';
import { duration } from '../wording.ts';
import { inlineCode, toolName } from './evidence.ts';

// The fold has no clock. It says when a session would be overdue, and a silence_noticed event says that it is.

export const SILENCE = 'Silence';
export const DEFAULT_SILENCE_SECONDS = 600;

export const isSilent = ({ observers }: SessionState): boolean =>
  observers.some(({ name, standing }) => name === SILENCE && standing?.pattern === SILENCE);

/** How long after its last event a session counts as silent. Undefined when it never does, or does already. */
export function secondsUntilSilent(state: SessionState, silenceSeconds: number): number | undefined {
  const { activity, time } = state;
  if (
    state.ended ||
    time === undefined ||
    silenceSeconds === 0 ||
    activity.doing === 'user' ||
    isSilent(state)
  )
    return undefined;
  // A parent says nothing while its child works, and the child is watched by itself.
  if (activity.doing !== 'reply' && activity.open_children === 0) return silenceSeconds;
  const deadline = deadlineOf(state.usage);
  return deadline === undefined ? undefined : Math.max(silenceSeconds, (deadline - time) / 1e6);
}

function report(context: ObserverContext, seconds: number): Report {
  const { activity, call_index, window } = context.state;
  const { remaining_seconds = 1 } = context.budget;
  const quiet = `Nothing has been heard from this run for ${duration(seconds)}.`;
  const overdue = remaining_seconds <= 0 ? ' It is past its deadline.' : '';
  const [first] = activity.running;
  if (first) {
    return {
      summary: `${quiet} Its ${inlineCode(first.tool)} call has not returned.${overdue}`,
      observations: activity.running.map(({ tool, text }, at) => ({
        category: 'running_call',
        description: `Call #${call_index + 1 + at} has begun and not returned.`,
        evidence: `${tool} ${text}`,
      })),
    };
  }
  const last = window.calls.at(-1);
  const after = last ? `after call #${call_index}, ${toolName(last, context)},` : 'first';
  const step = activity.doing === 'tool' ? 'tool call' : 'step';
  const awaited =
    activity.open_children > 0
      ? 'A sub-agent has not returned.'
      : `The ${last ? `${step} ${after}` : `${after} ${step}`} has not returned.`;
  return { summary: `${quiet} ${awaited}${overdue}` };
}

const isCurrentNotice = ({ event, state }: ObserverContext) =>
  event.type === 'silence_noticed' && event.heard_at_event === state.heard_at_event;

export const silence: Observer = trusted({
  name: SILENCE,
  defaultTrigger: { on_change: true },
  hasChanged: (context) =>
    isCurrentNotice(context) || (context.standing !== undefined && !REMARK_TYPES.has(context.event.type)),
  observe(context) {
    const { event } = context;
    if (event.type !== 'silence_noticed') return undefined;
    return { severity: 'caution', pattern: SILENCE, report: () => report(context, event.silent_seconds) };
  },
});
