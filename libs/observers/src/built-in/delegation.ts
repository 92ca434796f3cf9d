import type { Event } from '@trimtab/events';
import type { ObserverContext } from '../context.ts';
import { isNudge } from '../dialogue/nudge.ts';
import { trusted } from '../guard.ts';
import type { Finding, Observer } from '../observer.ts';
import { FLAG, readSettings, wholeNumber } from '../setting-rules.ts';
import { counted } from '../wording.ts';
import { type Handoff, handoffOf, taskHash } from './handoffs.ts';

export interface DelegationSettings {
  /** Turns that hand out the same task. Default 3. */
  readonly repeats?: number;
  /** Levels of sub-agents below the first agent. Default 3. */
  readonly max_depth?: number;
  /** Sub-agents that one agent starts for one request. Default 12. */
  readonly max_children?: number;
  readonly suggestions?: boolean;
}

const RULES = {
  repeats: wholeNumber(2),
  max_depth: wholeNumber(1),
  max_children: wholeNumber(1),
  suggestions: FLAG,
};
const DEFAULTS = { repeats: 3, max_depth: 3, max_children: 12, suggestions: true };
type Settings = typeof DEFAULTS;

const MAX_TASKS = 4;

/** The handoffs that one source has reported since the user's latest request. */
interface Tally {
  readonly count: number;
  /** The latest tasks, each with the turns that have handed it out since a new one came. */
  readonly tasks: readonly (readonly [hash: number, turns: number])[];
  readonly turn: number;
}

interface Memory {
  /** Left out where a sub-agent's sender gives none. */
  readonly depth?: number;
  /** The task that this session was given, if it is a sub-agent. */
  readonly own_task?: number;
  readonly handed_down?: true;
  readonly spawns?: Tally;
  readonly calls?: Tally;
}

export function delegation(given: DelegationSettings = {}): Observer<Memory> {
  const settings = readSettings('delegation', given, RULES, DEFAULTS);
  return trusted({
    name: 'Delegation',
    lasting: ['depth', 'own_task'],
    defaultTrigger: { on_change: true },
    remember,
    hasChanged: ({ event, memory, standing }) =>
      memory !== undefined &&
      (standing !== undefined || event.type === 'session_started' || !!handoffOf(event)),
    observe: ({ memory }) => memory && find(memory, settings),
  });
}

function remember({ event, memory, state }: ObserverContext<Memory>): Memory | undefined {
  const handoff = handoffOf(event);
  if (handoff) return withHandoff(memory ?? {}, handoff, event);
  const isChild = Boolean(event.depth || event.parent_session_id);
  if (event.type === 'session_started')
    return isChild
      ? { ...memory, depth: event.depth, own_task: event.task ? taskHash(event.task) : undefined }
      : memory;
  if (!memory) return memory;
  if (event.type === 'message' && event.role === 'user' && !isNudge(event.content))
    return {
      depth: memory.depth,
      own_task: memory.own_task ?? (isChild ? taskHash(event.content) : undefined),
    };
  const call = event.type === 'tool_invoked' ? state.window.calls.at(-1) : undefined;
  // After a change, asking for the same review again is fair.
  if (call?.effect !== 'change' || call.error_hash || /todo|plan/i.test(call.name)) return memory;
  const afresh = (tally?: Tally) => tally && { ...tally, tasks: [] };
  return { ...memory, spawns: afresh(memory.spawns), calls: afresh(memory.calls) };
}

function withHandoff(memory: Memory, { source, task }: Handoff, event: Event): Memory {
  const { count = 0, tasks = [], turn: lastTurn } = memory[source] ?? {};
  const hash = task?.trim() ? taskHash(task) : undefined;
  // Several agents on one task at once are a vote, not a retry.
  const turn = event.iteration ?? -1 - count;
  const before = tasks.find(([known]) => known === hash)?.[1];
  const others = tasks.filter(([known]) => known !== hash);
  const turns = before === undefined ? 1 : before + Number(turn !== lastTurn);
  const kept = before === undefined ? others.map(([known]) => [known, 0] as const) : others;
  return {
    ...memory,
    depth: event.depth ?? memory.depth,
    handed_down: hash !== undefined && hash === memory.own_task ? true : memory.handed_down,
    [source]: {
      count: count + 1,
      tasks: hash === undefined ? tasks : [...kept, [hash, turns] as const].slice(-MAX_TASKS),
      turn,
    },
  };
}

function find(memory: Memory, settings: Settings): Finding | undefined {
  const { depth, spawns, calls } = memory;
  const children = Math.max(spawns?.count ?? 0, calls?.count ?? 0);
  const turns = Math.max(
    ...[spawns, calls].flatMap((tally) => tally?.tasks.map(([, times]) => times) ?? []),
    0,
  );
  const deepest = (depth ?? 0) + Number(children > 0);
  const finding = (
    pattern: string,
    isGrave: boolean,
    summary: string,
    fact: string,
    suggestion: string,
  ): Finding => ({
    pattern,
    severity: isGrave ? 'warning' : 'caution',
    summary,
    observations: [{ category: pattern, description: fact }],
    suggestions: settings.suggestions ? [suggestion] : [],
  });

  if (turns >= settings.repeats) {
    return finding(
      'same_task',
      turns >= 2 * settings.repeats,
      `The same task has been handed to a sub-agent ${turns} times.`,
      'No file was changed and no other task was set in between.',
      'The answers so far may be all that this wording brings. A narrower task, or doing it here, may get further.',
    );
  }
  // A first agent that routes its task, and a second that picks a specialist, are still a design.
  if (memory.handed_down && (depth === undefined || depth >= settings.repeats - 1)) {
    return finding(
      'handed_down',
      false,
      'This sub-agent has passed its own task on unchanged.',
      depth === undefined
        ? 'It was given that task by another agent.'
        : `It stands ${counted(depth, 'level')} below the first agent.`,
      'Another level adds cost and no new knowledge. The task can be done here.',
    );
  }
  if (deepest > settings.max_depth) {
    return finding(
      'depth',
      deepest > 2 * settings.max_depth,
      `Sub-agents are now ${deepest} levels deep.`,
      `The expected depth is at most ${settings.max_depth}.`,
      'Work that is done here needs no further sub-agent.',
    );
  }
  if (children <= settings.max_children) return undefined;
  return finding(
    'fan_out',
    children > 2 * settings.max_children,
    `${children} sub-agents have been started for one request.`,
    `The expected number is at most ${settings.max_children}, and each has a context of its own to pay for.`,
    'The results of those that have been started may be enough.',
  );
}
