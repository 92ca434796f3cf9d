import type { Micros } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { type Sums, sumsWhere } from '../calls/sums.ts';
import type { SortKey } from '../sort-key.ts';

export const MAX_TRACE_IDS = 10_000;

/** The traces of the workflows `slugs`. Naming them is what lets ClickHouse read calls by key. */
export const IS_LINKED = `trace_id IN (
  SELECT trace_id FROM workflow_updates WHERE project = {project:String} AND slug IN {slugs:Array(String)})`;

export interface WorkflowState {
  readonly slug: string;
  readonly status: string;
  readonly first_update: Micros;
  readonly updated: Micros;
  readonly completed: Micros | null;
  readonly trace_count: number;
}

const STATE = `slug, status, toUnixTimestamp64Micro(first_update_at) AS first_update, trace_count,
  toUnixTimestamp64Micro(updated_at) AS updated, toUnixTimestamp64Micro(completed_at) AS completed`;

export async function findWorkflow(warehouse: Warehouse, project: string, slug: string) {
  const [state] = await warehouse.query<WorkflowState>(
    `SELECT ${STATE} FROM workflow_states WHERE project = {project:String} AND slug = {slug:String}`,
    { project, slug },
  );
  return state;
}

/** The most recently updated first. */
export function listWorkflows(
  warehouse: Warehouse,
  project: string,
  [recency, slug]: SortKey,
  limit: number,
) {
  return warehouse.query<WorkflowState>(
    `SELECT ${STATE} FROM workflow_states
     WHERE project = {project:String} AND (-updated, slug) > ({recency:Int64}, {slug:String})
     ORDER BY updated DESC, slug LIMIT {limit:UInt32}`,
    { project, recency, slug, limit },
  );
}

/** In the order that they were linked. */
export async function traceIdsOf(warehouse: Warehouse, project: string, slug: string): Promise<string[]> {
  const rows = await warehouse.query<{ trace_id: string }>(
    `SELECT trace_id FROM workflow_updates WHERE project = {project:String} AND slug = {slug:String} AND trace_id != ''
     GROUP BY trace_id ORDER BY min((timestamp, session_id, event_index)) LIMIT ${MAX_TRACE_IDS}`,
    { project, slug },
  );
  return rows.map(({ trace_id }) => trace_id);
}

export type CallGroup<Column extends string> = Sums &
  Record<Column, string | null> & { readonly first_call: Micros };

/** The model calls of some workflows, summed by columns of the workflow_calls view. */
export async function sumCalls<Column extends 'workflow' | 'phase' | 'capability' | 'trace_id'>(
  warehouse: Warehouse,
  { project, slugs }: { project: string; slugs: readonly string[] },
  columns: readonly Column[],
): Promise<CallGroup<Column>[]> {
  if (slugs.length === 0) return [];
  return warehouse.query(
    `SELECT ${columns}, ${sumsWhere()}, toUnixTimestamp64Micro(min(timestamp)) AS first_call
     FROM calls_of_workflows(project = {project:String}, slugs = {slugs:Array(String)})
     WHERE project = {project:String} AND ${IS_LINKED}
     GROUP BY ${columns} ORDER BY ${columns}`,
    { project, slugs },
  );
}
