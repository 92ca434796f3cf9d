import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Assessment, SessionRef } from '@trimtab/events';
import { findCallSpans } from '@trimtab/history';
import { assessmentId } from '@trimtab/observers';
import type { Warehouse } from '@trimtab/warehouse';

/** How many events after a call are tried as the cause of an assessment. */
const MAX_EVENTS_TRIED = 10_000;

/** The `event_index` of the event that raised each assessment. Its id derives from that, and its call narrows the search. */
export async function findCauses(
  warehouse: Warehouse,
  session: SessionRef,
  assessments: readonly Pick<Assessment, 'assessment_id' | 'observer_name' | 'call_index'>[],
): Promise<Map<string, number>> {
  const causes = new Map<string, number>();
  const sought = new Map<number, Map<string, Set<string>>>();
  for (const { assessment_id, observer_name, call_index } of assessments) {
    const ofCall = sought.get(call_index) ?? new Map<string, Set<string>>();
    ofCall.set(observer_name, (ofCall.get(observer_name) ?? new Set<string>()).add(assessment_id));
    sought.set(call_index, ofCall);
  }
  if (sought.size === 0) return causes;
  for (const { call_index, first, last } of await findCallSpans(warehouse, session, [...sought.keys()])) {
    for (const [observer, ids] of sought.get(call_index) ?? []) {
      for (let index = first; ids.size > 0 && index <= Math.min(last, first + MAX_EVENTS_TRIED); index++) {
        const id = assessmentId(session, observer, index);
        if (ids.delete(id)) causes.set(id, index);
      }
    }
    await nextTurn();
  }
  return causes;
}
