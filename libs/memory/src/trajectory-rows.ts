import { formatTime, type JsonObject, type Micros } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { Outcome, Trajectory, TrajectoryRef } from './trajectory.ts';

/** A row of stored_trajectories, without its `signs` and what only the patterns read. */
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
  readonly searchable_summary: string | null;
  readonly summary_doc: number;
  readonly outcome_score: number | null;
  readonly score_reasoning: string | null;
  readonly tags: string[];
  readonly processed_by: string;
  readonly embedding_model: string;
}

export interface WholeRow extends TrajectoryRow {
  readonly tools_used: readonly string[];
  readonly error_tools: readonly string[];
  readonly errors: readonly string[];
}

export const trajectoryKey = ({ project, trajectory_id }: TrajectoryRef) =>
  `${project.length}:${project}:${trajectory_id}`;

const IS_TRAJECTORY = '(project, trajectory_id) IN {refs:Array(Tuple(String, String))}';
const refsParam = (refs: readonly TrajectoryRef[]) => refs.map((ref) => [ref.project, ref.trajectory_id]);

async function loadLatest<Row extends TrajectoryRow>(
  warehouse: Warehouse,
  refs: readonly TrajectoryRef[],
  leftOut: string,
): Promise<(ref: TrajectoryRef) => Row | undefined> {
  if (refs.length === 0) return () => undefined;
  // For a few rows, picking the latest is quicker than FINAL, which merges their whole granules.
  const rows = await warehouse.query<Row>(
    `SELECT * EXCEPT (${leftOut}) REPLACE (toUnixTimestamp64Micro(received_at) AS received_at,
       toUnixTimestamp64Micro(created_at) AS created_at, toUnixTimestamp64Micro(updated_at) AS updated_at)
     FROM stored_trajectories WHERE ${IS_TRAJECTORY}`,
    { refs: refsParam(refs) },
  );
  rows.sort((a, b) => a.revision - b.revision || a.processed_at - b.processed_at);
  const byKey = new Map(rows.map((row) => [trajectoryKey(row), row]));
  return (ref) => byKey.get(trajectoryKey(ref));
}

/** Gives a function that finds each one's current row. That of a deleted trajectory is a tombstone. */
export const loadRows = (warehouse: Warehouse, refs: readonly TrajectoryRef[]) =>
  loadLatest<TrajectoryRow>(warehouse, refs, 'precedence, signs, tools_used, error_tools, errors');

export const loadWholeRows = (warehouse: Warehouse, refs: readonly TrajectoryRef[]) =>
  loadLatest<WholeRow>(warehouse, refs, 'precedence, signs');

async function loadData(warehouse: Warehouse, refs: readonly TrajectoryRef[]) {
  const found = await warehouse.query<TrajectoryRef & { revision: number; data: string }>(
    `SELECT project, trajectory_id, revision, data FROM trajectory_data WHERE ${IS_TRAJECTORY}`,
    { refs: refsParam(refs) },
  );
  return new Map(found.sort((a, b) => a.revision - b.revision).map((item) => [trajectoryKey(item), item]));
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
  let [rowOf, texts] = await Promise.all([loadRows(warehouse, refs), loadData(warehouse, refs)]);
  // Data is written before its row, so data that is the older of the two was read in the middle of a write.
  if (refs.some((ref) => (texts.get(trajectoryKey(ref))?.revision ?? 0) < (rowOf(ref)?.revision ?? 0)))
    texts = await loadData(warehouse, refs);
  return refs.flatMap((ref) => {
    const [row, text] = [rowOf(ref), texts.get(trajectoryKey(ref))?.data];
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
