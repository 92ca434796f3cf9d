import type { Micros, SessionRef } from '@trimtab/events';
import type { Params, Warehouse } from '@trimtab/warehouse';
import { OF_SESSION } from '../sessions/events.ts';
import { type Sums, sumsWhere } from './sums.ts';

const MAX_IDS = 10_000;

/** Where a set of calls is stored, and their order. */
export interface CallSource {
  /** A table and its WHERE clause. */
  readonly from: string;
  readonly order: string;
  readonly params: Params;
}

export const callsOfTrace = (project: string, id: string): CallSource => ({
  from: 'calls_by_trace FINAL WHERE project = {project:String} AND trace_id = {id:String}',
  order: 'timestamp, session_id, event_index',
  params: { project, id },
});

export const callsOfSession = (session: SessionRef): CallSource => ({
  from: `stored_events FINAL WHERE ${OF_SESSION}`,
  order: 'event_index, event_id',
  params: { ...session },
});

interface Overview extends Sums {
  readonly tool_call_count: number;
  readonly tool_error_count: number;
  readonly first: Micros;
  readonly last: Micros;
  readonly session_ids: string[];
  readonly trace_ids: string[];
}

export async function overviewOf(warehouse: Warehouse, { from, params }: CallSource): Promise<Overview> {
  const [overview] = await warehouse.query<Overview>(
    `SELECT ${sumsWhere("type = 'llm_called'")}, countIf(type = 'tool_invoked') AS tool_call_count,
       countIf(NOT success) AS tool_error_count,
       toUnixTimestamp64Micro(min(timestamp)) AS first, toUnixTimestamp64Micro(max(timestamp)) AS last,
       arraySlice(arraySort(groupUniqArray(session_id)), 1, ${MAX_IDS}) AS session_ids,
       arraySlice(arraySort(groupUniqArrayIf(trace_id, trace_id != '')), 1, ${MAX_IDS}) AS trace_ids
     FROM ${from}`,
    params,
  );
  return overview as Overview;
}

type Call = Record<'session_id' | 'event_id' | 'name', string> &
  Record<'request_id' | 'model' | 'provider' | 'capability', string | null> &
  Record<'tokens_in' | 'tokens_out' | 'cached_tokens', number> &
  Record<'time' | 'duration_ms' | 'context_budget' | 'cost', number | null> &
  Record<'success' | 'context_truncated', boolean> & { type: 'llm_called' | 'tool_invoked' };

export function listCalls(
  warehouse: Warehouse,
  { from, order, params }: CallSource,
  offset: number,
  limit: number,
) {
  return warehouse.query<Call>(
    `SELECT type, session_id, event_id, if(untimed, NULL, toUnixTimestamp64Micro(timestamp)) AS time, duration_ms,
       name, success, nullIf(c.request_id, '') AS request_id, nullIf(name, '') AS model,
       nullIf(c.provider, '') AS provider, nullIf(c.capability, '') AS capability, prompt_tokens AS tokens_in,
       completion_tokens AS tokens_out, cached_tokens, nullIf(c.context_budget, 0) AS context_budget,
       context_truncated, cost_usd AS cost
     FROM (SELECT * FROM ${from} AND type IN ('llm_called', 'tool_invoked')) AS c
     ORDER BY ${order} LIMIT {limit:UInt32} OFFSET {offset:UInt64}`,
    { ...params, offset, limit },
  );
}
