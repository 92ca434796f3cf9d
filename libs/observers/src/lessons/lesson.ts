import type { Event, Json, LessonFound, ToolInvoked } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { toAssessment } from '../assessment.ts';
import { hashText } from '../calls/hash.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import { blankObserver, copyOf, type ObserverState, type SessionState } from '../state.ts';
import { type CallText, describeCall, similarity } from './call-text.ts';
import { specificError, withoutNumbers } from './error-line.ts';
import { lessonReport } from './report.ts';

// The fold cannot search the history. It notes each new error, so that the api can, and shows what comes back.

export const LESSON = 'Lesson';
/** A failure and the calls up to this many after it belong together. */
export const RECOVERY_CALLS = 8;
const MAX_OPEN = 3;
const MAX_REMEMBERED = 16;
/** A call this like the failed one, which works, ends the lesson. */
const PAST_SIMILARITY = 0.5;

/** A recent call that failed with an error new to its session. */
export interface OpenFailure extends CallText {
  readonly call_index: number;
  readonly error: string;
}

interface Tracked extends OpenFailure {
  readonly call_hash: number;
  /** A lesson was found for it, by anyone, or at the agent's own request. */
  readonly found?: 'published' | 'asked';
}

interface Memory {
  readonly open: readonly Tracked[];
  /** Hashes of the errors met. */
  readonly met: readonly number[];
  readonly given: readonly (readonly [lesson_id: string, call_index: number])[];
}

const NOTHING: Memory = { open: [], met: [], given: [] };

/** It follows the configured observers' states, once the session has met an error. */
function lessonStateOf({ observers }: SessionState): ObserverState | undefined {
  return observers.findLast(({ name }) => name === LESSON);
}

/** A user's observer of the same name has a memory of its own kind. */
function memoryOf(own: ObserverState | undefined): Memory {
  const memory = own?.memory as Memory | undefined;
  return memory?.met && memory.open && memory.given ? memory : NOTHING;
}

function withMemory(own: ObserverState | undefined, memory: Memory) {
  const next = copyOf(own ?? blankObserver(LESSON));
  next.memory = memory as unknown as Json;
  return next;
}

/** The failures to look a lesson up for, latest first. Each comes with the lessons given for other calls. */
export function openFailures(state: SessionState): (OpenFailure & { readonly given: string[] })[] {
  if (state.ended || state.feedback_withheld) return [];
  const { open, given } = memoryOf(lessonStateOf(state));
  return open
    .filter(({ found }) => found !== 'asked')
    .map((failure) => ({
      ...failure,
      given: given.filter(([, call_index]) => call_index !== failure.call_index).map(([id]) => id),
    }))
    .reverse();
}

function afterCall(own: ObserverState | undefined, call: ToolCall, event: ToolInvoked, mask: Mask) {
  const memory = memoryOf(own);
  const isNewError = call.error_hash !== 0 && !call.repeated;
  if (!isNewError && memory.open.length === 0) return own;

  let described: CallText | undefined;
  const describe = () => (described ??= describeCall(event, mask));
  const isPast = (failure: Tracked) =>
    call.error_hash === 0 &&
    (call.call_hash === failure.call_hash ||
      (failure.found !== undefined && similarity(failure, describe()) >= PAST_SIMILARITY));
  let open = memory.open.filter((one) => call.call_index - one.call_index < RECOVERY_CALLS && !isPast(one));
  let { met } = memory;
  const error = isNewError ? specificError(event.output, mask) : undefined;
  const errorHash = error === undefined ? undefined : hashText(withoutNumbers(error));
  if (error !== undefined && errorHash !== undefined && !met.includes(errorHash)) {
    const { tool, text } = describe();
    const { call_index, call_hash } = call;
    open = [...open, { call_index, call_hash, tool, text, error }].slice(-MAX_OPEN);
    met = [...met, errorHash].slice(-MAX_REMEMBERED);
  }
  if (met === memory.met && open.length === memory.open.length) return own;

  const next = withMemory(own, { open, met, given: memory.given });
  const shownFor = memory.given.at(-1)?.[1];
  if (!open.some(({ call_index }) => call_index === shownFor)) {
    next.shown = undefined;
    next.standing = undefined;
  }
  return next;
}

function afterLesson(own: ObserverState | undefined, state: SessionState, event: LessonFound, mask: Mask) {
  const { lesson_id, call_index, asked, withheld } = event;
  const memory = memoryOf(own);
  const failed = memory.open.find((failure) => failure.call_index === call_index);
  // The run has moved on or never made that call, or the call has its lesson.
  if (state.ended || !failed || (failed.found && !asked)) return own;
  const found = asked ? 'asked' : 'published';
  const open = memory.open.map((failure): Tracked => (failure === failed ? { ...failure, found } : failure));
  if (withheld || memory.given.some(([id]) => id === lesson_id)) return withMemory(own, { ...memory, open });

  const given = [...memory.given, [lesson_id, call_index] as const].slice(-MAX_REMEMBERED);
  const next = withMemory(own, { ...memory, open, given });
  next.standing = { pattern: lesson_id.slice(0, 64), severity: 'info' };
  next.held_at_call = state.call_index;
  next.shown = toAssessment(lessonReport(event), 'info', LESSON, state, mask);
  return next;
}

/** The lessons' next state, once `event` is folded into `state`. It made an assessment when `shown` is a new one. */
export function nextLessonState(
  own: ObserverState | undefined,
  state: SessionState,
  event: Event,
  mask: Mask,
): ObserverState | undefined {
  if (event.type === 'lesson_found') return afterLesson(own, state, event, mask);
  const call = event.type === 'tool_invoked' ? state.window.calls.at(-1) : undefined;
  return call ? afterCall(own, call, event as ToolInvoked, mask) : own;
}
