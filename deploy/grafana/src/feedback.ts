import { bars, chosen, IN_PROJECT, projectDashboard, table } from './panels.ts';

const TURN = "session_id, JSONExtractUInt(fields, 'turn_idx') AS turn_idx";

export const feedback = projectDashboard('feedback', 'Whether feedback and retrieval help', [
  table(
    'Ended sessions, with feedback and without',
    `SELECT if(feedback_withheld, 'withheld', 'given') AS feedback, count() AS sessions,
     round(100 * avg(ifNull(verdict = 'success', status = 'completed')), 1) AS completed_percent, round(avg(tool_call_count), 1) AS avg_tool_calls,
     round(avg(tool_error_count), 1) AS avg_tool_errors, round(avg(total_tokens)) AS avg_tokens
     FROM sessions WHERE ${chosen('ended_at')} GROUP BY feedback ORDER BY feedback`,
  ).description(
    'There is a "withheld" row only with a holdout. `trimtab report` says whether a difference is more than noise.',
  ),
  table(
    'Turns, with examples and without',
    `SELECT if(retrieval = '', 'none', retrieval) AS examples, count() AS turns,
     round(100 * avg(ifNull(verdict = 'success', JSONExtractBool(fields, 'completed'))), 1) AS completed_percent,
     round(avg(JSONExtract(fields, 'iterations', 'Nullable(UInt32)')), 1) AS avg_iterations,
     round(avg(JSONExtract(fields, 'tool_error_count', 'Nullable(UInt32)')), 1) AS avg_tool_errors
     FROM (
     SELECT ${TURN}, fields, verdict FROM (SELECT session_id, fields FROM events WHERE ${chosen()} AND type = 'turn_ended') AS e
     LEFT ANY JOIN (SELECT session_id, verdict FROM sessions WHERE ${IN_PROJECT}) AS s USING (session_id)
     ) AS ended
     LEFT ANY JOIN (
     SELECT ${TURN}, if(JSONExtractBool(fields, 'withheld'), 'withheld', 'given') AS retrieval
     FROM events WHERE ${IN_PROJECT} AND type = 'examples_retrieved' AND JSONLength(fields, 'retrieved_ids') > 0
     ) AS retrieved USING (session_id, turn_idx)
     GROUP BY examples ORDER BY examples`,
  ).description(
    'Only "given" against "withheld" shows cause: turns that found no example are often on other tasks.',
  ),
  table(
    'Failed tool calls in the five before and after a first alarm',
    `SELECT observer_name, if(feedback_withheld, 'withheld', 'given') AS feedback, uniqExact(a.session_id) AS sessions,
     round(100 * avgOrNullIf(NOT success, call_index <= fired_at), 1) AS before_percent,
     round(100 * avgOrNullIf(NOT success, call_index > fired_at), 1) AS after_percent
     FROM (SELECT session_id, call_index, success FROM tool_calls WHERE ${IN_PROJECT}) AS c
     JOIN (
     SELECT session_id, observer_name, toInt64(min(call_index)) AS fired_at
     FROM assessments WHERE ${chosen()} AND severity != 'info' GROUP BY session_id, observer_name
     ) AS a ON c.session_id = a.session_id
     JOIN (SELECT session_id, feedback_withheld FROM sessions WHERE ${IN_PROJECT}) AS s ON a.session_id = s.session_id
     WHERE call_index BETWEEN fired_at - 4 AND fired_at + 5
     GROUP BY observer_name, feedback ORDER BY observer_name, feedback`,
  ).description(
    'Failures tend to fall after a bad stretch with or without advice, so compare "given" with "withheld".',
  ),
  bars(
    "Agents' replies to feedback",
    'short',
    `SELECT $__timeInterval(timestamp) AS time, JSONExtractString(fields, 'reply') AS reply, count() AS replies
     FROM events WHERE ${chosen()} AND type = 'feedback_replied' GROUP BY time, reply ORDER BY time, reply`,
  ).height(9),
]);
