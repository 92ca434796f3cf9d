import { bars, chosen, projectDashboard, stat, table } from './panels.ts';

const ACTIVE = chosen('last_event_at');

export const fleet = projectDashboard('fleet', 'Fleet health', [
  stat('Active sessions', 'short', `SELECT count() AS sessions FROM sessions WHERE ${ACTIVE}`),
  stat(
    'Still running',
    'short',
    `SELECT count() AS sessions FROM sessions WHERE ${ACTIVE} AND status = 'running'`,
  ),
  stat(
    'Sessions with an alarm',
    'percent',
    `SELECT round(100 * avgOrNull(alarm_count > 0), 1) AS share FROM sessions WHERE ${ACTIVE}`,
  ).description('An alarm is an assessment of caution or warning.'),
  stat(
    'Tool calls that fail',
    'percent',
    `SELECT round(100 * avgOrNull(NOT success), 1) AS share FROM tool_calls WHERE ${chosen()}`,
  ),
  bars(
    'Sessions started, by status',
    'short',
    `SELECT $__timeInterval(started_at) AS time, status, count() AS sessions
     FROM sessions WHERE ${chosen('started_at')} GROUP BY time, status ORDER BY time, status`,
  ),
  bars(
    'Alarms by observer',
    'short',
    `SELECT $__timeInterval(timestamp) AS time, observer_name, count() AS alarms
     FROM assessments WHERE ${chosen()} AND severity != 'info' GROUP BY time, observer_name ORDER BY time, observer_name`,
  ),
  table(
    'Failing tools',
    `SELECT name AS tool, count() AS calls, countIf(NOT success) AS failures, round(100 * failures / calls, 1) AS percent
     FROM tool_calls WHERE ${chosen()} GROUP BY tool HAVING failures > 0 ORDER BY failures DESC, tool LIMIT 50`,
  ),
  table(
    'Sessions by label',
    `SELECT pair.1 AS label, pair.2 AS value, count() AS sessions, countIf(verdict IS NOT NULL) AS graded,
       round(100 * avgOrNullIf(outcome = 'success', outcome != 'unknown'), 1) AS success_percent,
       round(sum(cost_usd), 4) AS dollars, countIf(alarm_count > 0) AS alarmed
     FROM sessions ARRAY JOIN arrayZip(mapKeys(labels), mapValues(labels)) AS pair
     WHERE ${ACTIVE} GROUP BY label, value ORDER BY label, sessions DESC, value LIMIT 20 BY label`,
  ).description("Each label's 20 most common values. Where a run is not graded, its outcome is a guess."),
  table(
    'Sessions with the most alarms',
    `SELECT session_id, agent_id, status, toString(severity) AS gravest, alarm_count, task
     FROM sessions WHERE ${ACTIVE} AND alarm_count > 0 ORDER BY alarm_count DESC, session_id LIMIT 50`,
  ),
]);
