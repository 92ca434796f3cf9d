import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Assessment, type Event, OutageError, SEVERITY_RANK, type SessionRef } from '@trimtab/events';
import { readSession } from '@trimtab/history';
import { forEachWithinTimeLimit } from '@trimtab/log';
import {
  assessmentId,
  renderAssessments,
  renderContext,
  type SessionState,
  sessionStatus,
} from '@trimtab/observers';
import type { ApiContext } from '../../context.ts';

/** Each answer folds the session from its start. */
export const MAX_AT_CALL = 20_000;

/** Folds the stored events that `wanted` picks, given the calls before each. It reads no further than `lastCall`. */
async function foldStored(
  { warehouse, fold }: ApiContext,
  ref: SessionRef,
  lastCall: number,
  wanted: (event: Event, callsBefore: number) => boolean,
): Promise<SessionState> {
  let state = fold.initial(ref);
  let calls = 0;
  for await (const page of readSession(warehouse, ref)) {
    const events: Event[] = [];
    for (const event of page) {
      if (wanted(event, calls)) events.push(event);
      if (event.type === 'tool_invoked') calls++;
    }
    const states = [state];
    // By place, since a step that is stopped is begun again.
    await forEachWithinTimeLimit([...events.entries()], ([at, event]) => {
      states[at + 1] = fold.step(
        states.findLast((one, index) => one && index <= at) as SessionState,
        event,
      ).state;
    });
    state = states.at(-1) as SessionState;
    if (calls > lastCall) break;
    await nextTurn();
  }
  return state;
}

/** The block after a call, with what Trimtab itself added in answer to that call. */
export async function blockAtCall(context: ApiContext, ref: SessionRef, callIndex: number) {
  const isAnswer = ({ type }: Event) => type === 'lesson_found' || type === 'feedback_withheld';
  const state = await foldStored(
    context,
    ref,
    callIndex,
    (event, calls) => calls < callIndex || (calls === callIndex && isAnswer(event)),
  );
  return {
    context: renderContext(state),
    call_index: state.call_index,
    caught_up: state.call_index === callIndex,
  };
}

/** A retired session has let go of its last block, so it is folded again. Empty when that cannot be done. */
export async function blockAtEnd(context: ApiContext, retired: SessionState): Promise<string> {
  const { project, session_id, call_index } = retired;
  if (call_index > MAX_AT_CALL || retired.feedback_withheld) return '';
  try {
    await context.settled();
    const state = await foldStored(context, { project, session_id }, call_index, () => true);
    return state.call_index === call_index ? renderContext(state) : '';
  } catch (error) {
    if (error instanceof OutageError) return '';
    throw error;
  }
}

/** The block after the event that raised an assessment. Several can share a call, but its id tells their events apart. */
export async function blockAtAssessment(context: ApiContext, ref: SessionRef, assessment: Assessment) {
  const { assessment_id, observer_name, call_index } = assessment;
  let eventCount = 0;
  let isReached = false;
  const state = await foldStored(context, ref, call_index, (event, calls) => {
    const callsAfter = calls + (event.type === 'tool_invoked' ? 1 : 0);
    if (isReached || callsAfter > call_index) return false;
    eventCount++;
    isReached = callsAfter === call_index && assessmentId(ref, observer_name, eventCount) === assessment_id;
    return true;
  });
  // Today's settings may not raise it, or may word it otherwise, so the stored one takes its observer's place.
  const current = sessionStatus(state).assessments;
  const shown = current.map((one) => (one.observer_name === observer_name ? assessment : one));
  if (!shown.includes(assessment)) shown.push(assessment);
  shown.sort((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity]);
  return {
    context: state.feedback_withheld ? '' : renderAssessments(shown),
    call_index,
    caught_up: isReached,
  };
}
