import { type Micros, parseTime } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import type { Summary } from './summaries.ts';

/** A child's last events can trail its parent's word that it returned. One heard later than this has gone on. */
const TRAILING_SECONDS = 60;

/** Gives each child that sent no end the status with which its parent said that it returned, as the `sessions` view does. */
export async function withReturns<Session extends Summary>(
  warehouse: Warehouse,
  project: string,
  sessions: readonly Session[],
): Promise<readonly Session[]> {
  const ids = sessions.filter(({ status }) => status === 'running').map(({ session_id }) => session_id);
  if (ids.length === 0) return sessions;
  const rows = await warehouse.query<{ child_session_id: string; status: string; time: Micros }>(
    `SELECT child_session_id, argMax(child_status, event_index) AS status,
       toUnixTimestamp64Micro(argMax(timestamp, event_index)) AS time
     FROM child_updates WHERE project = {project:String} AND child_session_id IN {ids:Array(String)}
     GROUP BY child_session_id HAVING status != ''`,
    { project, ids },
  );
  const returns = new Map(rows.map((row) => [row.child_session_id, row]));
  return sessions.map((session) => {
    const returned = returns.get(session.session_id);
    if (!returned) return session;
    const wentOn =
      !session.untimed && (parseTime(session.last_event_at) ?? 0) > returned.time + TRAILING_SECONDS * 1e6;
    return wentOn ? session : { ...session, status: returned.status };
  });
}

/** As `withReturns`, for all the sessions of a project: `session_id`, and the status `returned`. */
export const RETURNED = `SELECT s.session_id AS session_id, r.said AS returned
  FROM (SELECT session_id, untimed, last_event_at FROM stored_sessions FINAL
        WHERE project = {project:String} AND status = 'running'
          AND session_id IN (SELECT child_session_id FROM child_updates WHERE project = {project:String})) AS s
  JOIN (SELECT child_session_id, toString(argMax(child_status, event_index)) AS said, argMax(timestamp, event_index) AS said_at
        FROM child_updates WHERE project = {project:String} GROUP BY child_session_id HAVING said != '') AS r
    ON s.session_id = r.child_session_id
  WHERE s.untimed OR s.last_event_at <= r.said_at + ${TRAILING_SECONDS}`;
