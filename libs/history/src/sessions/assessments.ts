import { type Assessment, parseAssessment, type SessionRef } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { SortKey } from '../sort-key.ts';
import { OF_SESSION } from './events.ts';

const MAX_ASSESSMENTS = 20_000;

/** In the order that they were made. `fields` is the assessment as JSON. */
export function listAssessments(
  warehouse: Warehouse,
  session: SessionRef,
  [offset, id]: SortKey,
  limit: number,
) {
  return warehouse.query<{ log_offset: number; assessment_id: string; fields: string }>(
    `SELECT log_offset, assessment_id, fields FROM stored_assessments FINAL
     WHERE ${OF_SESSION} AND (log_offset, assessment_id) > ({offset:Int64}, {id:String})
     ORDER BY log_offset, assessment_id LIMIT {limit:UInt32}`,
    { ...session, offset, id, limit },
  );
}

/** Of more than the limit, alarms are kept before the rest. */
export async function readAssessments(
  warehouse: Warehouse,
  project: string,
  sessions: readonly string[],
): Promise<Assessment[]> {
  const rows = await warehouse.query<{ fields: string }>(
    `SELECT fields FROM (
       SELECT call_index, log_offset, fields FROM stored_assessments FINAL
       WHERE project = {project:String} AND session_id IN {sessions:Array(String)}
       ORDER BY severity = 'info', call_index, log_offset LIMIT ${MAX_ASSESSMENTS})
     ORDER BY call_index, log_offset`,
    { project, sessions },
  );
  return rows.map(({ fields }) => parseAssessment(JSON.parse(fields)));
}

/** The latest rating of each of a session's assessments that has one. */
export async function findRatings(warehouse: Warehouse, { project, session_id }: SessionRef) {
  const rows = await warehouse.query<{ assessment_id: string; rating: string; reason: string | null }>(
    `SELECT assessment_id, rating, reason FROM ratings WHERE ${OF_SESSION}`,
    { project, session_id },
  );
  return new Map(rows.map(({ assessment_id, ...rating }) => [assessment_id, rating]));
}

export async function findAssessment(
  warehouse: Warehouse,
  session: SessionRef,
  id: string,
): Promise<Assessment | undefined> {
  const [row] = await warehouse.query<{ fields: string }>(
    `SELECT fields FROM stored_assessments FINAL WHERE ${OF_SESSION} AND assessment_id = {id:String}`,
    { ...session, id },
  );
  return row && parseAssessment(JSON.parse(row.fields));
}
