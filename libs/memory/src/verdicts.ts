import { type JsonObject, LIMITS, type SessionRef, type VerdictOutcome } from '@trimtab/events';
import { IS_LISTED, type QueryOptions, sessionsParam, type Warehouse } from '@trimtab/warehouse';
import { listIn, objectIn, statedOutcome, type TrajectoryRef, textIn } from './trajectory.ts';

/** How a run really went, as someone who knows has said. */
export interface Verdict {
  readonly outcome: VerdictOutcome;
  readonly score?: number | null | undefined;
  readonly reason?: string | undefined;
}

/** Above any event count, so only a client's write has such a revision. */
const FIRST_CLIENT_REVISION = 1e12;

/** A verdict as a trajectory's `data.outcome`. */
export function outcomeOf({ outcome, score, reason }: Verdict): JsonObject {
  const reasoning = [reason || `The run was graded as ${outcome.replace('_', ' ')}`];
  return { type: outcome, confidence: 1, reasoning, source: 'verdict', score: score ?? undefined };
}

/** The verdict that a trajectory's `data.outcome` amounts to. */
export function verdictIn(data: JsonObject): Verdict | undefined {
  const outcome = statedOutcome(data);
  if (outcome === undefined || outcome === 'unknown') return undefined;
  const { score, reasoning } = objectIn(data.outcome);
  const reason = (textIn(reasoning) || listIn(reasoning).map(textIn).join('; ')).slice(0, LIMITS.nameLength);
  return {
    outcome,
    score: typeof score === 'number' && score >= 0 && score <= 1 ? score : undefined,
    reason: reason || undefined,
  };
}

/** The outcomes of those of a project's sessions that have a verdict. */
export async function findVerdicts(
  warehouse: Warehouse,
  project: string,
  ids: readonly string[],
  options?: QueryOptions,
): Promise<Map<string, VerdictOutcome>> {
  if (ids.length === 0) return new Map();
  const rows = await warehouse.query<{ session_id: string; verdict: VerdictOutcome }>(
    `SELECT session_id, verdict FROM stored_sessions
     WHERE project = {project:String} AND session_id IN {ids:Array(String)} AND verdict != '' ORDER BY event_count`,
    { project, ids: [...new Set(ids)] },
    options,
  );
  return new Map(rows.map((row) => [row.session_id, row.verdict]));
}

/** These sessions' trajectories that a client has written, which no capture replaces. */
export function findWrittenByClients(
  warehouse: Warehouse,
  sessions: readonly SessionRef[],
): Promise<TrajectoryRef[]> {
  return warehouse.query<TrajectoryRef>(
    `SELECT DISTINCT project, trajectory_id FROM stored_trajectories WHERE revision > ${FIRST_CLIENT_REVISION} AND ${IS_LISTED}`,
    { sessions: sessionsParam(sessions) },
  );
}
