import { type Event, isJsonObject, type ToolInvoked } from '@trimtab/events';
import { parsedParams } from '../calls/arguments.ts';
import { hashText, mix } from '../calls/hash.ts';
import { wordsOf } from '../calls/intent.ts';
import { memoize } from '../calls/memoize.ts';

/** A task given to a sub-agent. A sender may report one as `child_spawned`, as a tool call, or as both. */
export interface Handoff {
  readonly source: 'spawns' | 'calls';
  readonly task: string | undefined;
}

const MAX_TASK_LENGTH = 4000;
const TASK_KEYS = ['prompt', 'task', 'message', 'instructions', 'goal', 'request', 'input', 'description'];

const delegates = memoize((name) =>
  /^(?:(?:(?:run|spawn|start|launch|dispatch|call|use|invoke) )?(?:sub ?)?agent|task|new task|sessions spawn|delegate\b.*)$/.test(
    wordsOf(name.slice(name.lastIndexOf('__') + 1))
      .join(' ')
      .trim(),
  ),
);

function taskIn(event: ToolInvoked): string | undefined {
  const params = parsedParams(event.params);
  const given = isJsonObject(params) ? TASK_KEYS.map((key) => params[key]) : [params];
  return given.find((value) => typeof value === 'string');
}

export function handoffOf(event: Event): Handoff | undefined {
  if (event.type === 'child_spawned') return { source: 'spawns', task: event.task };
  const task = event.type === 'tool_invoked' && delegates(event.name) ? taskIn(event) : undefined;
  return task ? { source: 'calls', task } : undefined;
}

const TRIES = /\b(?:attempt|try|retry|round) #?\d+/gi;
const FILLERS = new Set(
  'a an the please again retry now once more this time carefully you your task is to'.split(' '),
);

/** Equal for tasks that differ only in case, punctuation, order and words such as "again". One other word makes another task. */
export function taskHash(task: string): number {
  // Templates differ at either end.
  const ends =
    task.length > MAX_TASK_LENGTH ? task.slice(0, MAX_TASK_LENGTH) + task.slice(-MAX_TASK_LENGTH) : task;
  const words = wordsOf(ends.replace(TRIES, '')).filter((word) => word && !FILLERS.has(word));
  return mix(hashText(words.sort().join(' ')), task.length > 2 * MAX_TASK_LENGTH ? hashText(task) : 0);
}
