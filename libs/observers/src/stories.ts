import { type Assessment, deriveId, type Event, parseEvent } from '@trimtab/events';
import { createFold, type FoldOptions, type ObserverFailure } from './fold.ts';
import { renderContext } from './render.ts';

// Builders for the tests, which tell a session as a list of events.

const START_SECONDS = Date.UTC(2026, 0, 5, 10) / 1000;

/** The Unix time this many seconds into the story. */
export const at = (seconds: number) => START_SECONDS + seconds;

export const started = (fields: object = {}) => ({ type: 'session_started', ...fields });
export const user = (content: string) => ({ type: 'message', role: 'user', content });
export const said = (content: string) => ({ type: 'message', role: 'assistant', content });
export const modelCall = (fields: object) => ({ type: 'llm_called', ...fields });

export function call(name: string, params: unknown, output: string, fields: object = {}) {
  return { type: 'tool_invoked', name, params, output, ...fields };
}

export function failed(name: string, params: unknown, output: string, fields: object = {}) {
  return call(name, params, output, { success: false, ...fields });
}

export function times(count: number, make: (index: number) => object | object[]): object[] {
  return Array.from({ length: count }, (_, index) => make(index)).flat();
}

/** A number as a word of its own, for text that must differ in more than digits. */
export const word = (index: number) =>
  `w${String(index).replace(/\d/g, (digit) => 'ghijklmnop'.charAt(Number(digit)))}`;

/** Calls that each bring something new. */
export const progress = (count: number, from = 0) =>
  times(count, (i) => call('lookup', { key: word(from + i) }, `found ${word(from + i)}`));

export function toEvents(story: readonly object[]): Event[] {
  return story.map((json, index) =>
    parseEvent({ session_id: 's1', ...json }, { eventId: () => `e${index}` }),
  );
}

export function play(story: readonly object[], options?: FoldOptions) {
  const fold = createFold(options);
  let state = fold.initial({ project: 'default', session_id: 's1' });
  const assessments: Assessment[] = [];
  const failures: ObserverFailure[] = [];
  for (const event of toEvents(story)) {
    const step = fold.step(state, event);
    state = step.state;
    assessments.push(...step.assessments);
    failures.push(...step.failures);
  }
  const told = assessments.map((a) => `${a.observer_name} ${a.severity} at ${a.call_index}`);
  return { state, assessments, failures, told, context: renderContext(state) };
}

/** Gives the events times, this many seconds apart. */
export function spaced(seconds: number, story: readonly object[]): object[] {
  return story.map((event, index) => ({ timestamp: at(index * seconds), ...event }));
}

export const bash = (command: string, output = '', fields: object = {}) =>
  call('bash', { command }, output, fields);
export const bashFailed = (command: string, output: string) => bash(command, output, { success: false });
export const read = (path: string, output = `contents of ${path}`) => call('read_file', { path }, output);

export function edit(path: string, before = 'old', after = 'new') {
  return call('edit_file', { path, old_string: before, new_string: after }, `Edited ${path}`);
}

/** An id that looks random, and is the same on every run. */
export const hex = (seed: number, length = 16) => deriveId(seed).repeat(2).slice(0, length);
export const uuid = (seed: number) => hex(seed, 32).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
