import { formatTime, type JsonObject, type Micros } from '@trimtab/events';
import type { Warehouse } from '../warehouse.ts';
import type { Outcome, Trajectory, TrajectoryRef } from './trajectory.ts';

/** A row of stored_trajectories, without its `signs`. */
export interface TrajectoryRow extends TrajectoryRef {
  readonly session_id: string;
  readonly revision: number;
  readonly processed_at: Micros;
  readonly saved_event_id: string;
  readonly deleted: boolean;
  readonly received_at: Micros;
  readonly created_at: Micros;
  readonly updated_at: Micros;
  readonly agent_id: string;
  readonly outcome: Outcome;
  readonly tools_used: readonly string[];
  readonly error_tools: readonly string[];
  readonly errors: readonly string[];
  readonly searchable_summary: string | null;
  readonly summary_doc: number;
  readonly outcome_score: number | null;
  readonly score_reasoning: string | null;
  readonly tags: string[];
  readonly processed_by: string;
  readonly embedding_model: string;
}

export const trajectoryKey = ({ project, trajectory_id }: TrajectoryRef) =>
  `${project.length}:${project}:${trajectory_id}`;

const IS_LISTED = '(project, trajectory_id) IN {refs:Array(Tuple(String, String))}';
const refsParam = (refs: readonly TrajectoryRef[]) => refs.map((ref) => [ref.project, ref.trajectory_id]);

/** Gives a function that finds each one's current row. That of a deleted trajectory is a tombstone. */
export async function loadRows(
  warehouse: Warehouse,
  refs: readonly TrajectoryRef[],
): Promise<(ref: TrajectoryRef) => TrajectoryRow | undefined> {
  if (refs.length === 0) return () => undefined;
  // For a few rows, picking the latest is quicker than FINAL, which merges their whole granules.
  const rows = await warehouse.query<TrajectoryRow>(
    `SELECT * EXCEPT (precedence, signs) REPLACE (toUnixTimestamp64Micro(received_at) AS received_at,
       toUnixTimestamp64Micro(created_at) AS created_at, toUnixTimestamp64Micro(updated_at) AS updated_at)
     FROM stored_trajectories WHERE ${IS_LISTED} ORDER BY precedence DESC LIMIT 1 BY project, trajectory_id`,
    { refs: refsParam(refs) },
  );
  const byKey = new Map(rows.map((row) => [trajectoryKey(row), row]));
  return (ref) => byKey.get(trajectoryKey(ref));
}

export interface StoredTrajectory {
  readonly row: TrajectoryRow;
  readonly data: JsonObject;
}

/** Those that exist, in the order asked for. */
export async function loadTrajectories(
  warehouse: Warehouse,
  refs: readonly TrajectoryRef[],
): Promise<StoredTrajectory[]> {
  if (refs.length === 0) return [];
  // Data is written before its row and read after it, so it is never the older of the two.
  const rowOf = await loadRows(warehouse, refs);
  const found = await warehouse.query<TrajectoryRef & { data: string }>(
    `SELECT project, trajectory_id, argMax(data, revision) AS data FROM trajectory_data
     WHERE ${IS_LISTED} GROUP BY project, trajectory_id`,
    { refs: refsParam(refs) },
  );
  const texts = new Map(found.map((item) => [trajectoryKey(item), item.data]));
  return refs.flatMap((ref) => {
    const [row, text] = [rowOf(ref), texts.get(trajectoryKey(ref))];
    return row && !row.deleted && text ? [{ row, data: JSON.parse(text) }] : [];
  });
}

export function trajectoryToJson({ row, data }: StoredTrajectory): Trajectory {
  return {
    id: row.trajectory_id,
    agent_id: row.agent_id || null,
    session_id: row.session_id,
    data,
    searchable_summary: row.searchable_summary,
    outcome_score: row.outcome_score,
    score_reasoning: row.score_reasoning,
    tags: row.tags,
    processed_by: row.processed_by || null,
    embedding_model: row.embedding_model || null,
    created_at: formatTime(row.created_at),
    updated_at: formatTime(row.updated_at),
  };
}
