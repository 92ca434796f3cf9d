import type { Micros, Severity, VerdictOutcome } from '@trimtab/events';
import type { Params } from '@trimtab/warehouse';
import { RETURNED } from './returns.ts';

/** An agent that dies sends no end. One that is silent for this long no longer counts as active. */
const IDLE_SECONDS = 600;

export interface SessionFilters {
  readonly agent_id?: string;
  readonly model?: string;
  readonly status?: string;
  readonly severity?: readonly Severity[];
  readonly parent_session_id?: string;
  readonly since?: Micros;
  readonly until?: Micros;
  /** Pairs of name and value, all of which a session must have. */
  readonly label?: readonly (readonly [string, string])[];
  /** Words that must all be in the task, id, agent, model or labels. */
  readonly q?: string;
  readonly verdict?: readonly (VerdictOutcome | 'none')[];
  readonly outcome?: readonly (VerdictOutcome | 'unknown')[];
  readonly observer?: string;
  readonly active?: boolean;
  /** `agent`, `model` or `label:NAME`, which a session must not have. */
  readonly without?: string;
}

/** Some SQL, with the values of its placeholders. */
export interface Fragment {
  readonly sql: string;
  readonly params: Params;
}

/** A session's agent, model or label, or ''. `key` is SQL for `agent`, `model` or `label:NAME`. */
export const groupNameSql = (key: string) =>
  `multiIf(${key} = 'agent', toString(agent_id), ${key} = 'model', toString(model),
     JSONExtractString(labels, substring(${key}, 7)))`;

export const ALARMS = "stored_assessments WHERE project = {project:String} AND severity != 'info'";

/**
 * The rows of sessions_by_time that meet a condition, with `alarms` and `outcome` as the `sessions` view gives them.
 * That view reads every assessment of every project.
 */
export const judgedSql = (condition: string) => `
  SELECT s.*, a.alarms AS alarms,
    multiIf(verdict != '', toString(verdict), (if(a.ended != '', a.ended, toString(status)) AS known) = 'running', 'unknown',
      a.guess != '', a.guess, known = 'completed', 'success', known IN ('failed', 'cancelled'), 'failure', 'unknown') AS outcome
  FROM (SELECT * FROM sessions_by_time FINAL WHERE ${condition}) AS s
  LEFT JOIN (
    SELECT session_id, sum(raised) AS alarms, argMaxIf(guessed, revision, guessed != '') AS guess, max(returned) AS ended
    FROM (
      SELECT session_id, uniqExact(assessment_id) AS raised, '' AS guessed, 0 AS revision, '' AS returned
      FROM ${ALARMS} GROUP BY session_id
      UNION ALL SELECT session_id, 0, toString(outcome), revision, '' FROM stored_trajectories FINAL
      WHERE project = {project:String} AND NOT deleted AND outcome != 'unknown'
      UNION ALL SELECT session_id, 0, '', 0, returned FROM (${RETURNED})
    ) GROUP BY session_id
  ) AS a ON s.session_id = a.session_id`;

const STILL_RUNNING = `status = 'running' AND session_id NOT IN (SELECT session_id FROM (${RETURNED}))`;
const ENDED_AS = `(status = {status:String}
  OR session_id IN (SELECT session_id FROM (${RETURNED}) WHERE returned = {status:String}))`;
const SEARCHED = "concatWithSeparator(' ', task, session_id, agent_id, model, labels)";

/** A condition on sessions_by_time. */
export function conditionOf(project: string, filters: SessionFilters): Fragment {
  const { status, severity, since, until, label, verdict, outcome, observer, active, without } = filters;
  const words = filters.q?.split(/\s+/).filter(Boolean) ?? [];
  const conditions = [
    'project = {project:String}',
    ...(['agent_id', 'model', 'parent_session_id'] as const).map(
      (column) => filters[column] !== undefined && `${column} = {${column}:String}`,
    ),
    since !== undefined &&
      'recency <= -{since:Int64} AND started_at >= fromUnixTimestamp64Micro({since:Int64})',
    until !== undefined && 'started_at < fromUnixTimestamp64Micro({until:Int64})',
    status && (status === 'running' ? STILL_RUNNING : ENDED_AS),
    active && `${STILL_RUNNING} AND NOT untimed AND last_event_at > now64(6) - ${IDLE_SECONDS}`,
    label?.length &&
      "hasAll(JSONExtractKeysAndValues(labels, 'String'), {label:Array(Tuple(String, String))})",
    without && `${groupNameSql('{without:String}')} = ''`,
    words.length > 0 &&
      `arrayAll(at -> at > 0, multiSearchAllPositionsCaseInsensitiveUTF8(${SEARCHED}, {words:Array(String)}))`,
    verdict && "if(verdict = '', 'none', toString(verdict)) IN {verdict:Array(String)}",
    observer && `session_id IN (SELECT session_id FROM ${ALARMS} AND observer_name = {observer:String})`,
    severity &&
      `session_id IN (SELECT session_id FROM stored_assessments
         WHERE project = {project:String} ${severity.includes('info') ? '' : "AND severity != 'info'"}
         GROUP BY session_id HAVING toString(max(severity)) IN {severity:Array(String)})`,
  ];
  const own = conditions.filter(Boolean).join(' AND ');
  const judged = `session_id IN (SELECT session_id FROM (${judgedSql(own)}) WHERE outcome IN {outcome:Array(String)})`;
  return { sql: outcome ? `${own} AND ${judged}` : own, params: { ...filters, project, words } };
}

/** The sessions that the filters choose, as subqueries: their ids, and their ids with their outcomes. */
export function chosenRuns(project: string, filters: SessionFilters) {
  const { sql, params } = conditionOf(project, filters);
  return {
    ids: `SELECT session_id FROM sessions_by_time FINAL WHERE ${sql}`,
    judged: judgedSql(sql),
    params,
  };
}
