import type { Warehouse } from '@trimtab/warehouse';
import { IS_LINKED } from '../workflows/queries.ts';
import { type Sums, sumsWhere } from './sums.ts';

/** How many model calls are chosen when the filter names no trace or workflow. */
export const RECENT_CALLS = 100;
const NEWEST_FIRST = 'ORDER BY timestamp DESC, session_id DESC, event_index DESC';

type CallFilter = Partial<Record<'trace_id' | 'workflow' | 'capability', string>>;

/** `fullest` is in thousandths of the context budget. */
export type CapabilityGroup = Sums & { readonly capability: string; readonly fullest: number };

type Call = Record<'request_id' | 'session_id' | 'trace_id' | 'capability' | 'model', string> &
  Record<'budget' | 'used' | 'time', number> & { truncated: boolean };

/** A subquery for the model calls that the filter chooses. */
function chosenCalls({ trace_id, workflow, capability }: CallFilter): string {
  const conditions = [
    "project = {project:String} AND type = 'llm_called'",
    trace_id && 'trace_id = {trace_id:String}',
    workflow && IS_LINKED,
    capability && 'capability = {capability:String}',
  ]
    .filter(Boolean)
    .join(' AND ');
  if (trace_id || workflow) return `(SELECT * FROM calls_by_trace FINAL WHERE ${conditions})`;
  return `(SELECT * FROM stored_events FINAL WHERE ${conditions} ${NEWEST_FIRST} LIMIT ${RECENT_CALLS})`;
}

export function sumContextUse(warehouse: Warehouse, project: string, filter: CallFilter) {
  return warehouse.query<CapabilityGroup>(
    `SELECT capability, ${sumsWhere()}, maxIf(prompt_tokens * 1000 / context_budget, context_budget > 0) AS fullest
     FROM ${chosenCalls(filter)} GROUP BY capability ORDER BY capability`,
    { ...filter, project, slugs: [filter.workflow ?? ''] },
  );
}

export function listContextUse(warehouse: Warehouse, project: string, filter: CallFilter, limit: number) {
  return warehouse.query<Call>(
    `SELECT if(c.request_id = '', event_id, c.request_id) AS request_id, session_id, trace_id, capability,
       name AS model, context_budget AS budget, prompt_tokens AS used, context_truncated AS truncated,
       toUnixTimestamp64Micro(timestamp) AS time
     FROM ${chosenCalls(filter)} AS c ${NEWEST_FIRST} LIMIT {limit:UInt32}`,
    { ...filter, project, slugs: [filter.workflow ?? ''], limit },
  );
}
