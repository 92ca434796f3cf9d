import type { Warehouse } from '@trimtab/warehouse';
import type { Withheld } from '../holdout.ts';
import { findPatterns, type Patterns } from '../patterns.ts';
import { type Comparison, compare } from './cohorts.ts';
import { countRuns, type Grouping, groupRuns, type RunFigures } from './groups.ts';
import { countAlarms, type ObserverRecord } from './observers.ts';
import { IN_PERIOD, OF_RECENT_SESSIONS, periodOf } from './period.ts';
import { countToolFailures, type ToolFailures } from './tools.ts';

export { type Cohort, type Comparison, MEASURES, type Measure } from './cohorts.ts';
export {
  GROUP_KEY,
  type Group,
  type Grouping,
  RUN_MEASURES,
  type RunFigures,
  type RunMeasure,
} from './groups.ts';
export { type Difference, type Estimate, MIN_SESSIONS } from './intervals.ts';

export interface Report extends Comparison {
  readonly since_days: number;
  readonly runs: RunFigures;
  readonly by: Grouping | null;
  readonly tools: ToolFailures[];
  readonly observers: ObserverRecord[];
  readonly total_turns: number;
  /** Null for a holdout that no session in the window took part in. */
  readonly holdouts: Readonly<Record<Withheld, Comparison | null>>;
  readonly patterns: Patterns;
}

const PATTERN_ROWS = 10;

const eventsOf = (...types: string[]) =>
  `FROM report_events FINAL WHERE ${OF_RECENT_SESSIONS} AND type IN ('${types.join("', '")}')`;

const number = (field: string) => `JSONExtract(fields, '${field}', 'Nullable(Float64)')`;
const FOUND = "JSONLength(fields, 'retrieved_ids') > 0";
const WITHHELD = "JSONExtractBool(fields, 'withheld')";

/** A verdict on a run takes the place of what the run said of itself. */
const completed = (claimed: string) => `if(verdict = '', ${claimed}, verdict = 'success') AS completed`;

const TURNS = `
  SELECT t.session_id AS session_id, retrieval_used AS treated, ${completed('t.completed')}, iterations,
    t.tool_error_count AS tool_error_count, duration_ms
  FROM (SELECT * FROM turn_metrics WHERE ${OF_RECENT_SESSIONS}) AS t
  JOIN (SELECT session_id, verdict FROM stored_sessions FINAL WHERE ${IN_PERIOD}) AS s ON t.session_id = s.session_id
  WHERE t.completed IS NOT NULL AND toUnixTimestamp64Milli(updated_at) >= {since_ms:Float64}`;

/**
 * A row for each session that took part in a holdout, whether or not it ended: leaving out those that never do
 * would hide a treatment that makes agents hang. One that was on both sides, as a share changed, is left out.
 */
const sessionsIn = (events: string, withheld: string) => `
  SELECT s.session_id AS session_id, treated, ${completed("status = 'completed'")},
    if(llm_call_count > 0, llm_call_count, tool_call_count) AS iterations, tool_error_count, duration_ms
  FROM stored_sessions AS s FINAL
  JOIN (SELECT session_id, NOT max(${withheld}) AS treated ${events} GROUP BY session_id
        HAVING min(${withheld}) = max(${withheld})) AS arms ON s.session_id = arms.session_id
  WHERE project = {project:String}`;

export async function buildReport(
  warehouse: Warehouse,
  project: string,
  since_days: number,
  by?: string,
): Promise<Report> {
  const params = periodOf(project, since_days);

  async function holdout(what: string, events: string, withheld: string): Promise<Comparison | null> {
    const found = await compare(
      warehouse,
      [`${what} given`, `${what} withheld`],
      sessionsIn(events, withheld),
      params,
    );
    return found.cohorts.some(({ sessions }) => sessions > 0) ? found : null;
  }

  const [patterns, observers, runs, groups, tools, turns, examples, feedback, lessons] = await Promise.all([
    findPatterns(warehouse, { project, since_days, limit: PATTERN_ROWS }),
    countAlarms(warehouse, params),
    countRuns(warehouse, params),
    by ? groupRuns(warehouse, params, by) : null,
    countToolFailures(warehouse, params),
    compare(warehouse, ['with retrieval', 'without retrieval'], TURNS, params),
    holdout(
      'examples',
      `${eventsOf('examples_retrieved')} AND ${number('holdout')} > 0 AND ${FOUND}`,
      WITHHELD,
    ),
    holdout('feedback', eventsOf('feedback_offered', 'feedback_withheld'), "type = 'feedback_withheld'"),
    holdout(
      'lessons',
      `${eventsOf('lesson_found')} AND ${number('holdout')} > 0 AND JSONExtractBool(fields, 'asked')`,
      WITHHELD,
    ),
  ]);
  return {
    since_days,
    runs,
    by: groups,
    tools,
    observers,
    total_turns: turns.cohorts[0].turns + turns.cohorts[1].turns,
    ...turns,
    holdouts: { examples, feedback, lessons },
    patterns,
  };
}
