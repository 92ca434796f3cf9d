import type { Warehouse } from '@trimtab/warehouse';
import type { Withheld } from '../holdout.ts';
import { findPatterns, type Patterns } from '../patterns.ts';
import { type Comparison, compare } from './cohorts.ts';

export {
  type Cohort,
  type Comparison,
  type Difference,
  MEASURES,
  type Measure,
  MIN_SESSIONS,
} from './cohorts.ts';

export interface Report extends Comparison {
  readonly since_days: number;
  readonly total_turns: number;
  /** Null for a holdout that no session in the window took part in. */
  readonly holdouts: Readonly<Record<Withheld, Comparison | null>>;
  readonly patterns: Patterns;
}

const PATTERN_ROWS = 10;

const RECENT_SESSIONS = `SELECT session_id FROM stored_sessions
  WHERE project = {project:String} AND toUnixTimestamp64Milli(last_event_at) >= {since_ms:Float64}`;

const eventsOf = (...types: string[]) => `FROM stored_events FINAL
  WHERE project = {project:String} AND session_id IN (${RECENT_SESSIONS}) AND type IN ('${types.join("', '")}')`;

const number = (field: string) => `JSONExtract(fields, '${field}', 'Nullable(Float64)')`;
const FOUND = "JSONLength(fields, 'retrieved_ids') > 0";
const WITHHELD = "JSONExtractBool(fields, 'withheld')";

/**
 * A row for each finished turn. A retrieval belongs to the turn with its turn_idx, and without one to the next
 * turn that ends. A turn that is reported twice counts once, as it was last reported.
 */
const TURNS = `
  SELECT session_id, max(used) AS treated, argMaxIf(e.completed, event_index, ended) AS completed,
    argMaxIf(e.iterations, event_index, ended) AS iterations,
    argMaxIf(e.tool_error_count, event_index, ended) AS tool_error_count,
    argMaxIf(e.duration_ms, event_index, ended) AS duration_ms
  FROM (
    SELECT *, coalesce(stated, anyIf(stated, ended) OVER (PARTITION BY session_id, place), toFloat64(place)) AS turn
    FROM (
      SELECT session_id, event_index, timestamp, type = 'turn_ended' AS ended, ${number('turn_idx')} AS stated,
        countIf(ended) OVER (PARTITION BY session_id ORDER BY event_index) - ended AS place,
        ${FOUND} AND NOT ${WITHHELD} AS used, JSONExtractBool(fields, 'completed') AS completed,
        ${number('iterations')} AS iterations, ${number('tool_error_count')} AS tool_error_count,
        ${number('duration_ms')} AS duration_ms
      ${eventsOf('turn_ended', 'examples_retrieved')}
    )
  ) AS e
  GROUP BY session_id, turn
  HAVING maxIf(toUnixTimestamp64Milli(timestamp), ended) >= {since_ms:Float64} AND max(ended)`;

/**
 * A row for each session that took part in a holdout, whether or not it ended: leaving out those that never do
 * would hide a treatment that makes agents hang. One that was on both sides, as a share changed, is left out.
 */
const sessionsIn = (events: string, withheld: string) => `
  SELECT s.session_id AS session_id, treated, status = 'completed' AS completed,
    if(llm_call_count > 0, llm_call_count, tool_call_count) AS iterations, tool_error_count,
    if(untimed, NULL, dateDiff('microsecond', started_at, last_event_at) / 1000) AS duration_ms
  FROM stored_sessions AS s FINAL
  JOIN (SELECT session_id, NOT max(${withheld}) AS treated ${events} GROUP BY session_id
        HAVING min(${withheld}) = max(${withheld})) AS arms ON s.session_id = arms.session_id
  WHERE project = {project:String}`;

export async function buildReport(
  warehouse: Warehouse,
  project: string,
  since_days: number,
): Promise<Report> {
  const params = { project, since_ms: Date.now() - since_days * 86_400_000 };

  async function holdout(what: string, events: string, withheld: string): Promise<Comparison | null> {
    const found = await compare(
      warehouse,
      [`${what} given`, `${what} withheld`],
      sessionsIn(events, withheld),
      params,
    );
    return found.cohorts.some(({ sessions }) => sessions > 0) ? found : null;
  }

  const turns = await compare(warehouse, ['with retrieval', 'without retrieval'], TURNS, params);
  return {
    since_days,
    total_turns: turns.cohorts[0].turns + turns.cohorts[1].turns,
    ...turns,
    holdouts: {
      examples: await holdout(
        'examples',
        `${eventsOf('examples_retrieved')} AND ${number('holdout')} > 0 AND ${FOUND}`,
        WITHHELD,
      ),
      feedback: await holdout(
        'feedback',
        eventsOf('feedback_offered', 'feedback_withheld'),
        "type = 'feedback_withheld'",
      ),
      lessons: await holdout(
        'lessons',
        `${eventsOf('lesson_found')} AND ${number('holdout')} > 0 AND JSONExtractBool(fields, 'asked')`,
        WITHHELD,
      ),
    },
    patterns: await findPatterns(warehouse, { project, since_days, limit: PATTERN_ROWS }),
  };
}
