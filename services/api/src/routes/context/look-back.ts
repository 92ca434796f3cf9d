import type { Event, SessionRef } from '@trimtab/events';
import { readSession } from '@trimtab/history';
import { forEachWithinTimeLimit } from '@trimtab/log';
import { giveWay } from '@trimtab/log/scheduler';
import type { SessionState } from '@trimtab/observers';
import type { ApiContext } from '../../context.ts';

/** Each answer folds the session from its start. */
export const MAX_AT_CALL = 20_000;

/** Folds a session's stored events up to a call, with what Trimtab itself added in answer to that call. */
export async function stateAtCall(
  { warehouse, fold }: ApiContext,
  ref: SessionRef,
  callIndex: number,
): Promise<SessionState> {
  let state = fold.initial(ref);
  let calls = 0;
  for await (const page of readSession(warehouse, ref)) {
    const events: Event[] = [];
    for (const event of page) {
      const isAnswer = event.type === 'lesson_found' || event.type === 'feedback_withheld';
      if (calls < callIndex || (calls === callIndex && isAnswer)) events.push(event);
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
    if (calls > callIndex) break;
    await giveWay();
  }
  return state;
}
