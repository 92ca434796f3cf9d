import { deriveId, type Event, sessionKey } from '@trimtab/events';
import {
  findWrittenByClients,
  loadTrajectories,
  outcomeOf,
  saved,
  type Verdict,
  type WriteChanges,
} from '@trimtab/memory';
import type { Warehouse } from '@trimtab/warehouse';

/** A capture takes in its session's verdict. This brings it to the trajectories that no capture replaces. */
export async function applyVerdicts(
  warehouse: Warehouse,
  write: WriteChanges,
  events: readonly Event[],
): Promise<void> {
  const verdicts = new Map(
    events.flatMap((event) => (event.type === 'verdict_given' ? [[sessionKey(event), event]] : [])),
  );
  if (verdicts.size === 0) return;
  const trajectories = await loadTrajectories(
    warehouse,
    await findWrittenByClients(warehouse, [...verdicts.values()]),
  );
  const drafts = trajectories.flatMap(({ row, data }) => {
    const verdict = verdicts.get(sessionKey(row));
    if (!verdict?.timestamp || verdict.timestamp <= row.revision) return [];
    // With the verdict's own time, so that reading the log again undoes no later write.
    const place = { timestamp: verdict.timestamp, event_id: deriveId(row.trajectory_id, verdict.event_id) };
    return { ...saved(row, { ...data, outcome: outcomeOf(verdict as Verdict) }, row), ...place };
  });
  await write(drafts);
}
