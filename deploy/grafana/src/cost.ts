import { bars, chosen, projectDashboard, stat, table } from './panels.ts';

const CALLS = `FROM llm_calls WHERE ${chosen()}`;
const TOKENS = 'sum(prompt_tokens + completion_tokens) AS tokens';
const DOLLARS = 'round(sum(cost_usd), 6) AS dollars';

function costBy(column: string, view: string) {
  return table(
    `By ${column}`,
    `SELECT ${column}, count() AS calls, ${TOKENS}, ${DOLLARS}, countIf(cost_usd IS NULL) AS unpriced_calls
     FROM ${view} WHERE ${chosen()} GROUP BY ${column} ORDER BY tokens DESC, ${column} LIMIT 50`,
  ).overrideByName('dollars', [{ id: 'unit', value: 'currencyUSD' }]);
}

export const cost = projectDashboard('cost', 'Tokens and cost', [
  stat('Cost', 'currencyUSD', `SELECT ${DOLLARS} ${CALLS}`),
  stat('Unpriced calls', 'short', `SELECT countIf(cost_usd IS NULL) AS calls ${CALLS}`).description(
    'Calls to models with no known price, which the cost leaves out. Give them one under `prices` in trimtab.yaml.',
  ),
  stat('Tokens', 'short', `SELECT ${TOKENS} ${CALLS}`),
  stat(
    'Prompt tokens from a cache',
    'percent',
    `SELECT round(100 * sum(cached_tokens) / nullIf(sum(prompt_tokens), 0), 1) AS share ${CALLS}`,
  ),
  bars(
    'Cost by model',
    'currencyUSD',
    `SELECT $__timeInterval(timestamp) AS time, ifNull(model, 'unnamed') AS name, ${DOLLARS}
     ${CALLS} AND cost_usd IS NOT NULL GROUP BY time, name ORDER BY time, name`,
  ),
  bars(
    'Workflow tokens by phase',
    'short',
    `SELECT $__timeInterval(timestamp) AS time, phase, ${TOKENS}
     FROM workflow_calls WHERE ${chosen()} GROUP BY time, phase ORDER BY time, phase`,
  ),
  costBy('workflow', 'workflow_calls'),
  costBy('phase', 'workflow_calls'),
  costBy('model', 'llm_calls'),
  costBy('agent_id', 'llm_calls').title('By agent'),
]);
