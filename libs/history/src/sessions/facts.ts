import type { Micros } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';

/** What an import compares of a stored event. Its text stays in the warehouse. */
export interface FactsRow {
  readonly session_id: string;
  readonly event_id: string;
  readonly type: string;
  readonly timestamp: Micros | null;
  readonly iteration: number | null;
  readonly call_index: number;
  readonly name: string;
  readonly call_id: string;
  readonly success: boolean;
  readonly tokens: readonly number[];
  readonly text_md5: string;
  readonly params_md5: string;
}

/** The first `limit` events of each session, in order. Of one that retention has dropped, only the id is left. */
export function readFacts(
  warehouse: Warehouse,
  query: { readonly project: string; readonly session_ids: readonly string[]; readonly limit: number },
): Promise<FactsRow[]> {
  if (query.session_ids.length === 0) return Promise.resolve([]);
  const chosen = `project = {project:String} AND session_id IN {session_ids:Array(String)}
    AND event_index <= {limit:UInt64}`;
  return warehouse.query<FactsRow>(
    `SELECT * EXCEPT event_index FROM (
       SELECT session_id, event_index, event_id, toString(e.type) AS type,
         if(untimed, NULL, toUnixTimestamp64Micro(e.timestamp)) AS timestamp, iteration, call_index,
         toString(if(e.type = 'session_started', agent_id, e.name)) AS name,
         if(e.type = 'tool_invoked', request_id, '') AS call_id, success,
         [prompt_tokens, completion_tokens] AS tokens,
         lower(hex(MD5(ifNull(text, '')))) AS text_md5, lower(hex(MD5(ifNull(params, '')))) AS params_md5
       FROM stored_events AS e WHERE ${chosen}
       UNION ALL SELECT session_id, event_index, event_id, '', NULL, NULL, 0, '', '', true, [], '', ''
       FROM counted_events WHERE ${chosen}
     ) ORDER BY session_id, event_index, type DESC LIMIT 1 BY session_id, event_index`,
    query,
  );
}
