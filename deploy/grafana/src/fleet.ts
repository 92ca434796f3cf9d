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
    'Sessions with the most alarms',
    `SELECT session_id, agent_id, status, toString(severity) AS gravest, alarm_count, task
     FROM sessions WHERE ${ACTIVE} AND alarm_count > 0 ORDER BY alarm_count DESC, session_id LIMIT 50`,
  ),
]);
