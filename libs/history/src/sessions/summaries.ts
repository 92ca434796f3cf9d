import { formatTime, type Micros, type Severity, type VerdictOutcome } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { SessionRow } from '../rows/session-row.ts';
import type { SortKey } from '../sort-key.ts';

// The `sessions` view joins every assessment, so routes read its tables by key instead.

interface Alarms {
  readonly severity: Severity | null;
  readonly assessment_count: number;
  readonly alarm_count: number;
}

type NotSelected =
  | 'project'
  | 'received_at'
  | 'task_received_at'
  | 'agent_came_late'
  | 'trace_id'
  | 'turn_count'
  | 'stated_duration_ms'
  | 'last_turn';
type Row = Omit<SessionRow, NotSelected | 'started_at' | 'last_event_at' | 'ended_at'> & {
  readonly started: Micros;
  readonly last: Micros;
  readonly ended: Micros | null;
  readonly duration_ms: number | null;
};

export type Summary = ReturnType<typeof summaryOf>;

const COLUMNS = `session_id, recency, agent_id, parent_session_id, depth, task, model, status, stop_reason, untimed,
  toUnixTimestamp64Micro(started_at) AS started, toUnixTimestamp64Micro(last_event_at) AS last,
  toUnixTimestamp64Micro(ended_at) AS ended, event_count, llm_call_count, tool_call_count, tool_error_count,
  prompt_tokens, completion_tokens, cached_tokens, round(cost_usd, 9) AS cost_usd, unpriced_calls, feedback_withheld,
  labels, verdict, verdict_score, verdict_reason, duration_ms`;

const NO_ALARMS: Alarms = { severity: null, assessment_count: 0, alarm_count: 0 };
const MAX_CANDIDATES = 8192;

function summaryOf({ started, last, ended, verdict_score, verdict_reason, ...row }: Row, alarms = NO_ALARMS) {
  const verdict = {
    outcome: row.verdict as VerdictOutcome,
    score: verdict_score,
    reason: verdict_reason || null,
  };
  return {
    ...row,
    ...alarms,
    labels: JSON.parse(row.labels) as Record<string, string>,
    verdict: row.verdict ? verdict : null,
    agent_id: row.agent_id || null,
    parent_session_id: row.parent_session_id || null,
    task: row.task || null,
    model: row.model || null,
    stop_reason: row.stop_reason || null,
    started_at: formatTime(started),
    last_event_at: formatTime(last),
    ended_at: ended === null ? null : formatTime(ended),
    total_tokens: row.prompt_tokens + row.completion_tokens,
    cost_usd: row.unpriced_calls > 0 && row.unpriced_calls === row.llm_call_count ? null : row.cost_usd,
  };
}

async function alarmsOf(warehouse: Warehouse, project: string, ids: readonly string[]) {
  const rows = await warehouse.query<Alarms & { session_id: string }>(
    `SELECT session_id, max(a.severity) AS severity, count() AS assessment_count,
       countIf(a.severity != 'info') AS alarm_count
     FROM stored_assessments AS a FINAL
     WHERE project = {project:String} AND session_id IN {ids:Array(String)} GROUP BY session_id`,
    { project, ids },
  );
  return new Map(rows.map((row) => [row.session_id, row]));
}

/** Those that exist, in no order. */
export async function findSummaries(
  warehouse: Warehouse,
  project: string,
  ids: readonly string[],
): Promise<Summary[]> {
  const [rows, alarms] = await Promise.all([
    warehouse.query<Row>(
      `SELECT ${COLUMNS} FROM stored_sessions FINAL WHERE project = {project:String} AND session_id IN {ids:Array(String)}`,
      { project, ids },
    ),
    alarmsOf(warehouse, project, ids),
  ]);
  return rows.map((row) => summaryOf(row, alarms.get(row.session_id)));
}

export async function findSummary(
  warehouse: Warehouse,
  project: string,
  id: string,
): Promise<Summary | undefined> {
  return (await findSummaries(warehouse, project, [id]))[0];
}

export interface SessionFilters {
  readonly agent_id?: string;
  readonly status?: string;
  readonly severity?: readonly Severity[];
  readonly parent_session_id?: string;
  readonly since?: Micros;
  readonly until?: Micros;
  /** Pairs of name and value, all of which a session must have. */
  readonly label?: readonly (readonly [string, string])[];
}

/** Up to `limit` sessions after a key in the newest-first order. */
export async function listSummaries(
  warehouse: Warehouse,
  project: string,
  { severity, since, until, label = [], ...equal }: SessionFilters,
  { after, limit }: { after: SortKey; limit: number },
): Promise<Summary[]> {
  const conditions = (['agent_id', 'status', 'parent_session_id'] as const)
    .filter((column) => equal[column] !== undefined)
    .map((column) => `AND ${column} = {${column}:String}`);
  if (since !== undefined)
    conditions.push(
      'AND recency <= -{since:Int64} AND started_at >= fromUnixTimestamp64Micro({since:Int64})',
    );
  if (until !== undefined) conditions.push('AND started_at < fromUnixTimestamp64Micro({until:Int64})');
  if (label.length > 0)
    conditions.push(
      "AND hasAll(JSONExtractKeysAndValues(labels, 'String'), {label:Array(Tuple(String, String))})",
    );
  const found: Summary[] = [];
  // Severity is in another table, so ever more of the newest sessions are looked at until enough have it.
  for (let [start, size] = [after, limit]; ; size = Math.min(size * 4, MAX_CANDIDATES)) {
    const rows = await warehouse.query<Row>(
      `SELECT ${COLUMNS} FROM sessions_by_time FINAL
       WHERE project = {project:String} AND recency >= {recency:Int64}
         AND (recency > {recency:Int64} OR session_id > {id:String}) ${conditions.join(' ')}
       ORDER BY project, recency, session_id LIMIT {size:UInt32} SETTINGS max_block_size = 256, max_threads = 1`,
      { ...equal, project, since, until, label, size, recency: start[0], id: start[1] },
    );
    const last = rows.at(-1);
    if (!last) return found;
    const alarms = await alarmsOf(
      warehouse,
      project,
      rows.map((row) => row.session_id),
    );
    for (const row of rows) {
      const own = alarms.get(row.session_id);
      if (!severity || (own?.severity && severity.includes(own.severity))) found.push(summaryOf(row, own));
    }
    if (found.length >= limit || rows.length < size) return found.slice(0, limit);
    start = [last.recency, last.session_id];
  }
}

/** The agents whose ids sort after `after`. */
export function listAgents(warehouse: Warehouse, project: string, after: string, limit: number) {
  return warehouse.query<{ agent_id: string; session_count: number }>(
    `SELECT agent_id, count() AS session_count FROM stored_sessions FINAL
     WHERE project = {project:String} AND agent_id > {after:String}
     GROUP BY agent_id ORDER BY agent_id LIMIT {limit:UInt32}`,
    { project, after, limit },
  );
}
