import { formatTime, type Micros, type Severity, type VerdictOutcome } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { SessionRow } from '../rows/session-row.ts';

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
export type SummaryRow = Omit<SessionRow, NotSelected | 'started_at' | 'last_event_at' | 'ended_at'> & {
  readonly started: Micros;
  readonly last: Micros;
  readonly ended: Micros | null;
  readonly duration_ms: number | null;
};

export type Summary = ReturnType<typeof summaryOf>;

export const SUMMARY_COLUMNS = `session_id, recency, agent_id, parent_session_id, depth, task, model, status, stop_reason, untimed,
  toUnixTimestamp64Micro(started_at) AS started, toUnixTimestamp64Micro(last_event_at) AS last,
  toUnixTimestamp64Micro(ended_at) AS ended, event_count, llm_call_count, tool_call_count, tool_error_count,
  prompt_tokens, completion_tokens, cached_tokens, round(cost_usd, 9) AS cost_usd, unpriced_calls, feedback_withheld,
  labels, verdict, verdict_score, verdict_reason, duration_ms`;

const NO_ALARMS: Alarms = { severity: null, assessment_count: 0, alarm_count: 0 };

function summaryOf(
  { started, last, ended, verdict_score, verdict_reason, ...row }: SummaryRow,
  alarms = NO_ALARMS,
) {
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
    warehouse.query<SummaryRow>(
      `SELECT ${SUMMARY_COLUMNS} FROM stored_sessions FINAL WHERE project = {project:String} AND session_id IN {ids:Array(String)}`,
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

/** The rows with their alarms, in the same order. */
export async function summariesOf(warehouse: Warehouse, project: string, rows: readonly SummaryRow[]) {
  if (rows.length === 0) return [];
  const alarms = await alarmsOf(
    warehouse,
    project,
    rows.map((row) => row.session_id),
  );
  return rows.map((row) => summaryOf(row, alarms.get(row.session_id)));
}
