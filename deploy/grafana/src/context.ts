import { bars, chosen, lines, projectDashboard, stat, table } from './panels.ts';

const BUDGETED = `WHERE ${chosen()} AND context_budget IS NOT NULL`;
/** A half goes up, as in the API. ClickHouse's round() would take it to the even digit. */
const percent = (ratio: string) => `floor(1000 * ${ratio} + 0.5) / 10`;
const UTILIZATION = `${percent('sum(prompt_tokens) / sum(context_budget)')} AS utilization`;
const TRUNCATION = `${percent('avgOrNull(context_truncated)')} AS truncation_rate`;
const FULLEST = `${percent('max(prompt_tokens / context_budget)')} AS max_utilization`;
const BY_CAPABILITY = "$__timeInterval(timestamp) AS time, ifNull(capability, 'none') AS name";

export const context = projectDashboard('context', 'Context utilization', [
  stat('Utilization', 'percent', `SELECT ${UTILIZATION} FROM llm_calls ${BUDGETED}`).description(
    'Prompt tokens over context budgets.',
  ),
  stat('Fullest prompt', 'percent', `SELECT ${FULLEST} FROM llm_calls ${BUDGETED}`),
  stat('Truncation rate', 'percent', `SELECT ${TRUNCATION} FROM llm_calls ${BUDGETED}`),
  stat('Calls with a budget', 'short', `SELECT count() AS calls FROM llm_calls ${BUDGETED}`).description(
    'Only model calls that report a context_budget count on this dashboard.',
  ),
  lines(
    'Utilization by capability',
    'percent',
    `SELECT ${BY_CAPABILITY}, ${UTILIZATION}
     FROM llm_calls ${BUDGETED} GROUP BY time, name ORDER BY time, name`,
  ),
  bars(
    'Truncated calls by capability',
    'short',
    `SELECT ${BY_CAPABILITY}, count() AS calls
     FROM llm_calls ${BUDGETED} AND context_truncated GROUP BY time, name ORDER BY time, name`,
  ),
  table(
    'By model',
    `SELECT model, count() AS calls, ${UTILIZATION}, ${FULLEST}, ${TRUNCATION}
     FROM llm_calls ${BUDGETED} GROUP BY model ORDER BY utilization DESC, model LIMIT 50`,
  ),
  table(
    'Workflows by truncation',
    `SELECT workflow, count() AS calls, ${UTILIZATION}, ${TRUNCATION}
     FROM workflow_calls ${BUDGETED} GROUP BY workflow ORDER BY truncation_rate DESC, workflow LIMIT 50`,
  ),
]);
