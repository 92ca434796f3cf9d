import type { Micros } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { sumsWhere } from '../calls/sums.ts';
import { type CallGroup, findWorkflow, sumCalls, traceIdsOf, type WorkflowState } from './queries.ts';

// The views serve a workflow of any size, but ClickHouse takes longer to plan their joins than to read a usual
// one. So a workflow with few updates is worked out from them here. A test holds the two ways equal.

const MAX_UPDATES = 200;

export type PhaseGroup = CallGroup<'phase' | 'capability'>;

interface Workflow {
  readonly state: WorkflowState;
  readonly trace_ids: string[];
  readonly groups: PhaseGroup[];
}

interface Update {
  readonly time: Micros;
  readonly session_id: string;
  readonly event_index: number;
  readonly trace_id: string;
  readonly status: string;
}

function sumByPhase(
  warehouse: Warehouse,
  project: string,
  trace_ids: readonly string[],
  history: readonly Update[],
) {
  // Within one session and moment, the log's order says which came first.
  const status = `arrayLast(u -> u.1 < time OR (u.1 = time AND (u.2 != session_id OR u.3 < event_index)),
    {history:Array(Tuple(Int64, String, UInt64, String))}).4`;
  return warehouse.query<PhaseGroup>(
    `WITH toUnixTimestamp64Micro(timestamp) AS time
     SELECT multiIf(c.capability = 'planning', 'planning', c.capability = 'reviewing', 'review',
         c.capability IN ('coding', 'writing'), 'execution',
         transform(${status}, ['drafting', 'reviewing'], ['planning', 'review'], 'execution')) AS phase,
       nullIf(toString(c.capability), '') AS capability, ${sumsWhere()}, min(time) AS first_call
     FROM calls_by_trace AS c FINAL
     WHERE project = {project:String} AND trace_id IN {trace_ids:Array(String)} AND type = 'llm_called'
     GROUP BY phase, capability ORDER BY phase, capability
     SETTINGS max_block_size = 4096`,
    {
      project,
      trace_ids,
      history: history.map((update) => [update.time, update.session_id, update.event_index, update.status]),
    },
  );
}

async function readThroughViews(
  warehouse: Warehouse,
  project: string,
  slug: string,
): Promise<Workflow | undefined> {
  const [state, trace_ids, groups] = await Promise.all([
    findWorkflow(warehouse, project, slug),
    traceIdsOf(warehouse, project, slug),
    sumCalls(warehouse, { project, slugs: [slug] }, ['phase', 'capability']),
  ]);
  return state && { state, trace_ids, groups };
}

export async function readWorkflow(
  warehouse: Warehouse,
  project: string,
  slug: string,
  maxUpdates = MAX_UPDATES,
): Promise<Workflow | undefined> {
  // A row that is stored twice changes nothing here, so FINAL is not needed.
  const updates = await warehouse.query<Update>(
    `SELECT toUnixTimestamp64Micro(timestamp) AS time, session_id, event_index, trace_id, status FROM workflow_updates
     WHERE project = {project:String} AND slug = {slug:String}
     ORDER BY timestamp, session_id, event_index LIMIT {count:UInt32}`,
    { project, slug, count: maxUpdates + 1 },
  );
  const [first, last] = [updates[0], updates.at(-1)];
  if (!first || !last || updates.length > maxUpdates) return readThroughViews(warehouse, project, slug);

  const trace_ids = [...new Set(updates.map(({ trace_id }) => trace_id).filter(Boolean))];
  const history = updates.filter(({ status }) => status);
  const state = {
    slug,
    status: history.at(-1)?.status ?? 'unknown',
    first_update: first.time,
    updated: last.time,
    completed: history[history.findLastIndex(({ status }) => status !== 'complete') + 1]?.time ?? null,
    trace_count: trace_ids.length,
  };
  return { state, trace_ids, groups: await sumByPhase(warehouse, project, trace_ids, history) };
}
