import { type Assessment, SEVERITY_RANK, type Severity } from '@trimtab/events';
import { LESSON } from '../lessons/lesson.ts';
import { withWayOut } from '../lessons/report.ts';
import { type Rendered, renderSection } from '../render.ts';
import type { SessionState } from '../state.ts';
import { currentAssessments } from '../status.ts';
import { excerpt, HEADING } from '../wording.ts';
import { readCursor, shortHash, type Told, toldOf, writeCursor } from './cursor.ts';

export const MAX_ADVICE_LENGTH = 2000;
/** A periodic `info` note follows another only after this many calls. */
export const ROUTINE_CALLS = 50;
const SECTION_ROOM = MAX_ADVICE_LENGTH - HEADING.length - 2;
/** These two can see the same calls as a loop and as a run of errors. Stall wins a tie. */
const LOOP_OBSERVERS = ['Stall', 'ErrorCascade'];

export interface Advice {
  /** Markdown to add to the history once. Empty when nothing is new. */
  readonly context: string;
  /** To pass as `since` next time. */
  readonly cursor: string;
}

const citedCalls = ({ observations }: Assessment) => observations.flatMap(({ call_indexes }) => call_indexes);

/** Whether the other loop observer says as much about the same calls, or has said it. */
function isSaidByOther(own: Assessment, current: readonly Assessment[], isNew: (one: Assessment) => boolean) {
  const place = LOOP_OBSERVERS.indexOf(own.observer_name);
  const other = current.find(
    ({ observer_name }) => place >= 0 && observer_name === LOOP_OBSERVERS[1 - place],
  );
  if (!other) return false;
  const [ownCalls, otherCalls] = [citedCalls(own), citedCalls(other)];
  const shared = ownCalls.filter((call) => otherCalls.includes(call)).length;
  if (shared === 0 || 2 * shared < Math.min(ownCalls.length, otherCalls.length)) return false;
  const graverBy = SEVERITY_RANK[own.severity] - SEVERITY_RANK[other.severity];
  return graverBy < 0 || (graverBy === 0 && (place > 0 || !isNew(other)));
}

function isTooSoon({ observer_name, severity, call_index }: Assessment, state: SessionState, last?: Told) {
  const own = state.observers.find(({ name }) => name === observer_name);
  // Only a periodic trigger keeps a clock.
  const isRoutine = severity === 'info' && !own?.standing?.pattern && (own?.ran_at_call ?? 0) > 0;
  return isRoutine && last?.rank === SEVERITY_RANK.info && call_index - last.call_index < ROUTINE_CALLS;
}

/** A loop's calls are in the history already. What helps is the lesson that they have passed over, if there is one. */
function shortened(assessment: Assessment, givenLesson: Assessment | undefined): Rendered {
  if (!LOOP_OBSERVERS.includes(assessment.observer_name)) return assessment;
  const calls = citedCalls(assessment);
  const fits = givenLesson && citedCalls(givenLesson).some((call) => calls.includes(call));
  return fits ? withWayOut(assessment, givenLesson) : { ...assessment, observations: [] };
}

/** Leaves out whole parts, since a cut could fall inside a fence. */
function fittedSection(assessment: Rendered): string {
  const { observations, suggestions, summary } = assessment;
  const shorter = [
    assessment,
    { ...assessment, observations: observations.slice(0, 1), suggestions: suggestions.slice(0, 1) },
    { ...assessment, observations: [], suggestions: suggestions.slice(0, 1) },
  ];
  const bare = {
    ...assessment,
    summary: excerpt(summary, SECTION_ROOM / 2),
    observations: [],
    suggestions: [],
  };
  return shorter.map(renderSection).find(({ length }) => length <= SECTION_ROOM) ?? renderSection(bare);
}

/** Only what is wrong with the answer is worth another turn: a spent budget or an old loop is no reason to go on. */
const bearsOnAnswer = ({ observer_name, severity }: Assessment, least: Severity) =>
  observer_name === 'Verification' && SEVERITY_RANK[severity] >= SEVERITY_RANK[least];

/**
 * What the agent has not been told since the answer that gave it this cursor. What does not fit waits for the
 * next answer. With `beforeStop`, only Verification's of that severity or graver.
 * Throws InvalidDataError for a cursor that is not ours.
 */
export function newAdvice(state: SessionState | undefined, since: string, beforeStop?: Severity): Advice {
  const told = readCursor(since);
  if (!state || state.feedback_withheld) return { context: '', cursor: since };
  const current = currentAssessments(state);
  const lastOf = ({ observer_name }: Assessment) => told.get(shortHash(observer_name));
  const fresh = current
    .filter((one) => lastOf(one)?.assessment !== shortHash(one.assessment_id))
    .filter((one) => !beforeStop || bearsOnAnswer(one, beforeStop));
  if (fresh.length === 0) return { context: '', cursor: since };

  const isLesson = ({ observer_name }: Assessment) => Number(observer_name === LESSON);
  const givenLesson = current.find((one) => isLesson(one) && !fresh.includes(one));
  const sections = new Map<Assessment, string>();
  let length = HEADING.length;
  // A lesson is of most use at once, so it is the first to get room.
  for (const assessment of fresh.toSorted((a, b) => isLesson(b) - isLesson(a))) {
    if (isTooSoon(assessment, state, lastOf(assessment))) continue;
    if (!isSaidByOther(assessment, current, (one) => fresh.includes(one))) {
      const section = fittedSection(shortened(assessment, givenLesson));
      if (length + 2 + section.length > MAX_ADVICE_LENGTH) continue;
      length += 2 + section.length;
      sections.set(assessment, section);
    }
    told.set(shortHash(assessment.observer_name), toldOf(assessment));
  }
  const gravestFirst = fresh.flatMap((assessment) => sections.get(assessment) ?? []);
  const known = new Set(state.observers.map(({ name }) => shortHash(name)));
  return {
    context: gravestFirst.length > 0 ? [HEADING, ...gravestFirst].join('\n\n') : '',
    cursor: writeCursor([...told].filter(([observer]) => known.has(observer))),
  };
}
