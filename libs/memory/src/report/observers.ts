import type { Warehouse } from '@trimtab/warehouse';
import { OUTCOMES, type Outcome } from '../trajectory.ts';
import { IN_PERIOD, type Period } from './period.ts';

const MAX_OBSERVERS = 100;

export interface ObserverRecord {
  readonly name: string;
  readonly alarms: number;
  readonly alarmed_sessions: number;
  readonly rated_right: number;
  readonly rated_wrong: number;
  /** How the alarmed runs ended. */
  readonly outcomes: Record<Outcome, number>;
}

/** Each observer that raised an alarm or was rated. */
export function countAlarms(warehouse: Warehouse, period: Period): Promise<ObserverRecord[]> {
  const alarmed = (condition: string) => `uniqExactIf(a.session_id, a.severity != 'info' AND ${condition})`;
  return warehouse.query<ObserverRecord>(
    `SELECT observer_name AS name, countIf(a.severity != 'info') AS alarms, ${alarmed('1')} AS alarmed_sessions,
       countIf(rating = 'right') AS rated_right, countIf(rating = 'wrong') AS rated_wrong,
       map(${OUTCOMES.map((outcome) => `'${outcome}', ${alarmed(`outcome = '${outcome}'`)}`)}) AS outcomes
     FROM stored_assessments AS a FINAL
     JOIN (SELECT session_id, outcome FROM sessions WHERE ${IN_PERIOD}) AS s ON a.session_id = s.session_id
     LEFT JOIN (SELECT session_id, assessment_id, rating FROM ratings WHERE project = {project:String}) AS r
       ON a.session_id = r.session_id AND a.assessment_id = r.assessment_id
     WHERE a.project = {project:String}
     GROUP BY name HAVING alarms + rated_right + rated_wrong > 0 ORDER BY alarms DESC, name LIMIT ${MAX_OBSERVERS}`,
    period,
  );
}
